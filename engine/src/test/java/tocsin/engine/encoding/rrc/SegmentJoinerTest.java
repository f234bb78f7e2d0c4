package tocsin.engine.encoding.rrc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import tocsin.engine.Octets;
import tocsin.engine.Sib;
import tocsin.engine.encoding.rrc.SegmentJoiner.Incomplete;
import tocsin.engine.encoding.rrc.SegmentJoiner.Joined;
import tocsin.engine.encoding.rrc.SystemInformation.Segment;

// TS 36.331 5.2.2.18, 5.2.2.19
class SegmentJoinerTest {
  private final SegmentJoiner joiner = new SegmentJoiner();

  private static Segment segment(int serial, int number, boolean last, String hex) {
    Integer dcs = number == 0 ? 15 : null;
    return new Segment(Sib.SIB12, 4370, serial, number, last, Octets.fromHex(hex), dcs, null);
  }

  private List<String> texts(Segment... heard) {
    return joiner.addAll(new SystemInformation(List.of(heard), 0)).stream()
        .map(joined -> joined.contents().toString())
        .toList();
  }

  @Test
  void laterPassesMakeUpForLossesWhateverTheSizes() {
    Random random = new Random(1);
    for (int serial = 0; serial < 64; serial++) {
      List<Segment> pass = new ArrayList<>();
      StringBuilder text = new StringBuilder();
      for (int number = 0; number <= serial; number++) {
        String hex = "%02x".formatted(number).repeat(random.nextInt(5));
        pass.add(segment(serial, number, number == serial, hex));
        text.append(hex);
      }
      List<Joined> joined = new ArrayList<>();
      for (int repeat = 0; repeat < 20; repeat++) {
        List<SystemInformation.Block> heard = new ArrayList<>(pass);
        heard.removeIf(segment -> random.nextInt(3) == 0);
        joined.addAll(joiner.addAll(new SystemInformation(heard, 0)));
      }
      Octets contents = Octets.fromHex(text.toString());
      assertThat(joined)
          .containsOnly(new Joined(Sib.SIB12, 4370, serial, serial + 1, 15, contents, null));
    }
    assertThat(joiner.incomplete()).isEmpty();
  }

  @Test
  void aRepeatInTheWindowDoesNotBringTheNextTextForward() {
    Segment first = segment(1, 0, false, "aa");
    Segment last = segment(1, 1, true, "bb");
    assertThat(texts(first, first, last, last)).containsExactly("aabb");
    assertThat(texts(first, first)).isEmpty();
    assertThat(texts(last)).containsExactly("aabb");
  }

  @Test
  void textsMayAlternateAndComeBackwards() {
    assertThat(
            texts(
                segment(1, 1, true, "a2"),
                segment(2, 0, false, "b1"),
                segment(1, 0, false, "a1"),
                segment(2, 1, true, "b2")))
        .containsExactly("a1a2", "b1b2");
  }

  @Test
  void aTextThatIsCutAnewIsNotMixedWithItsOldSegments() {
    assertThat(texts(segment(1, 0, false, "01"), segment(1, 1, false, "02"))).isEmpty();
    assertThat(texts(segment(1, 1, true, "03"))).isEmpty();
    assertThat(joiner.incomplete()).containsExactly(new Incomplete(Sib.SIB12, 4370, 1, List.of(1)));
    assertThat(texts(segment(1, 0, false, "0102"))).containsExactly("010203");
  }

  @Test
  void coordinatesAreJoinedFromTheSegmentsThatHaveThem() {
    Octets one = Octets.fromHex("01");
    joiner.add(new Segment(Sib.SIB12, 1, 1, 2, true, one, null, Octets.fromHex("c2")));
    joiner.add(new Segment(Sib.SIB12, 1, 1, 1, false, one, null, null));
    Joined joined =
        joiner.add(new Segment(Sib.SIB12, 1, 1, 0, false, one, 1, Octets.fromHex("c1")));
    assertThat(joined.coordinates()).hasToString("c1c2");
  }
}
