package tocsin.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static tocsin.engine.Fixtures.PLMN;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tocsin.engine.GlobalEnbId.Kind;

class NetworkTest {
  private static final Plmn OTHER = Plmn.parse("310-410");

  private final Network network =
      Network.builder()
          .enb(GlobalEnbId.macro(OTHER, 411))
          .cell(1, 7)
          .enb(GlobalEnbId.macro(PLMN, 411))
          .cell(9, 8)
          .emergencyAreas(List.of(2, 1, 2))
          .enb(new GlobalEnbId(PLMN, Kind.HOME, 105_220), Release.R9)
          .cell(0, 7)
          .frameOffsetMs(10_241)
          .enb(new GlobalEnbId(PLMN, Kind.SHORT_MACRO, 1))
          .cell(1023, 7)
          .emergencyAreas(List.of(2))
          .enb(new GlobalEnbId(PLMN, Kind.LONG_MACRO, 1))
          .cell(127, 9)
          .enb(GlobalEnbId.macro(PLMN, 411))
          .cell(1, 7)
          .build();

  // TS 36.413 9.2.1.37
  @Test
  void cellsAreOrderedByEnbWhateverOrderTheyCameIn() {
    assertThat(IntStream.range(0, 6).map(network::cellIdentity))
        .containsExactly(255, 2047, 105_217, 105_225, 105_220, 105_217);
    assertThat(network.enbCount()).isEqualTo(5);
    for (int cell = 0; cell < 6; cell++) {
      assertThat(network.indexOf(network.ecgi(cell))).isEqualTo(cell);
      assertThat(network.indexOf(network.enbId(network.enbOf(cell))))
          .isEqualTo(network.enbOf(cell));
    }
    assertThat(network.emergencyAreas(3)).containsExactly(1, 2);
    assertThat(network.frameOffsetMs(4)).isEqualTo(1);
  }

  // TS 36.413 9.2.1.46
  @Test
  void areasMatchOnPlmnToo() {
    Tai tai = new Tai(PLMN, 7);
    Ecgi cell = new Ecgi(OTHER, 105_217);

    assertThat(network.cellsIn(new Area.Tais(List.of(tai, tai)))).containsExactly(1, 2, 4);
    assertThat(network.cellsIn(new Area.Cells(List.of(cell, new Ecgi(OTHER, 255), cell))))
        .containsExactly(5);
    assertThat(network.cellsIn(new Area.EmergencyAreas(List.of(1, 2, 3)))).containsExactly(1, 3);
  }

  @Test
  void aFilteredNetworkKeepsAllAttributes() {
    Network part = network.filter(enb -> enb == 2 || enb == 3);

    assertThat(IntStream.range(0, part.cellCount()).mapToObj(part::ecgi))
        .containsExactly(network.ecgi(2), network.ecgi(3), network.ecgi(4));
    assertThat(part.tai(1)).isEqualTo(new Tai(PLMN, 8));
    assertThat(part.emergencyAreas(1)).containsExactly(1, 2);
    assertThat(part.frameOffsetMs(2)).isEqualTo(1);
    assertThat(part.release(1)).isEqualTo(Release.R9);
  }

  @Test
  void aCellGivenTwiceIsRefusedWithBothPlaces() {
    GlobalEnbId macro = GlobalEnbId.macro(PLMN, 411);
    NetworkBuilder sameEnb = Network.builder().enb(macro).cell(1, 7).cell(2, 7).cell(1, 8);
    NetworkBuilder twoKinds = Network.builder().enb(macro).cell(1, 7).cell(2, 7);
    twoKinds.enb(new GlobalEnbId(PLMN, Kind.HOME, 105_217)).cell(0, 7);

    for (NetworkBuilder builder : List.of(sameEnb, twoKinds)) {
      assertThatExceptionOfType(DuplicateCellException.class)
          .isThrownBy(builder::build)
          .matches(e -> e.first() == 0 && e.second() == 2);
    }
  }

  @Test
  void cellsThatComeInOrderMakeTheSameNetworkAsShuffledOnes() {
    List<Integer> numbers = new ArrayList<>(IntStream.range(0, 100).boxed().toList());
    NetworkBuilder inOrder = withCells(numbers);
    Network first = inOrder.build();
    inOrder.cell(200, 1).frameOffsetMs(77);
    Collections.shuffle(numbers, new Random(1));

    assertThat(describe(first)).hasSize(100).isEqualTo(describe(withCells(numbers).build()));
    assertThat(describe(inOrder.build())).hasSize(101).startsWith(describe(first).get(0));
    assertThatExceptionOfType(DuplicateCellException.class)
        .isThrownBy(withCells(List.of(0, 1, 1, 2))::build);
  }

  private static NetworkBuilder withCells(List<Integer> numbers) {
    NetworkBuilder builder = Network.builder();
    for (int n : numbers) {
      builder.enb(GlobalEnbId.macro(n < 60 ? PLMN : OTHER, n / 3)).cell(n % 3, n / 7);
      builder.frameOffsetMs(n).emergencyAreas(List.of(n / 10));
    }
    return builder;
  }

  private static List<List<Object>> describe(Network network) {
    return IntStream.range(0, network.cellCount())
        .mapToObj(
            cell ->
                List.<Object>of(
                    network.ecgi(cell),
                    network.tai(cell),
                    network.firstCell(network.enbOf(cell)),
                    network.frameOffsetMs(cell),
                    network.emergencyAreas(cell)))
        .toList();
  }

  // TS 36.331 5.2.3
  @Test
  void settingsWithoutRoomForTheWindowsAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Radio.builder().otherSiMessages(2).build())
        .withMessageContaining("5 SI windows of 20 ms do not fit");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Radio.builder().siWindowMs(1).otherSiMessages(3).build())
        .withMessageContaining("SIB12")
        .withMessageContaining("no usable subframe");
  }

  // TS 36.304 7.1 and 7.2
  @Test
  void pagingOccasionsFollowFromTheUeId() {
    Radio dense = Radio.builder().pagingCycleMs(320).nB(PagingDensity.FOUR_T).build();
    Radio sparse = Radio.builder().duplex(Duplex.TDD1).nB(PagingDensity.QUARTER_T).build();

    assertThat(IntStream.of(0, 1, 32, 64, 127).map(dense::pagingOffsetMs))
        .containsExactly(0, 10, 4, 5, 319);
    assertThat(IntStream.of(0, 1, 31, 32).map(sparse::pagingOffsetMs))
        .containsExactly(0, 40, 1240, 0);
    assertThat(IntStream.range(0, 320).filter(dense::isPagingOccasion).count()).isEqualTo(128);
    assertThat(IntStream.range(0, 100).filter(sparse::isPagingOccasion)).containsExactly(0, 40, 80);
  }
}
