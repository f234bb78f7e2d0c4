package tocsin.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;
import tocsin.engine.scheduling.ShardState;

/**
 * These runs have more cells and time than {@link ModelCell} can follow. So a shard is held equal
 * to one whose cells page for every broadcast, which keeps each on the general path with a plain
 * timer.
 */
class PeriodicCellsTest {

  @Property(tries = 120, seed = "23041", shrinking = ShrinkingMode.OFF)
  @StatisticsReport(StatisticsReport.StatisticsReportMode.OFF)
  void cellsThatComeAndGoSendWhatTheyWouldAlone(@ForAll long seed) {
    Random random = new Random(seed);
    int cells = pick(random, 3, 40, 400, 400, 2000);
    Radio.Builder radio =
        Radio.builder()
            .sib11PeriodMs(pick(random, 160, 1280))
            .sib12PeriodMs(pick(random, 80, 160, 160, 640, 5120));
    Pair pair = new Pair(cells, pick(random, 1, 2, 10_240), radio);
    List<Warning> warnings = IntStream.range(0, 3).mapToObj(i -> warning(random, i)).toList();
    int gapMs = pick(random, 3000, 20_000, 90_000) / cells + 2;
    boolean anyPeriodic = false;
    for (int round = 0; round < 3; round++) {
      for (int step = 0; step < cells; step++) {
        pair.advance(random.nextInt(gapMs));
        int cell = random.nextInt(cells);
        Warning warning = warnings.get(pick(random, 0, 0, 0, 0, 0, 0, 1, 2));
        switch (random.nextInt(round == 2 ? 4 : 12)) {
          case 0, 1 -> pair.kill(cell, warning);
          case 2 -> pair.peek(cell);
          default -> pair.write(cell, warning);
        }
      }
      pair.advance(random.nextInt(40_000));
      anyPeriodic |= pair.periodicCells() > 0;
    }
    Statistics.label("some cell had a wide timer")
        .collect(anyPeriodic)
        .coverage(runs -> runs.check(true).percentage(p -> p > 40));
    pair.killAllAndCompare(warnings);
  }

  @Example
  void aTextThatAnotherHasDelayedByAnyTimeMissesNoBroadcast() {
    Random random = new Random(3);
    Pair pair = new Pair(2000, 10_240, Radio.builder());
    Warning repeated = Fixtures.flood(1, 1, 0);
    Warning longer = Warning.builder(4371, 2).concurrent(true).text("x".repeat(1100)).build();
    for (Warning warning : List.of(repeated, longer)) {
      for (int cell = 0; cell < 2000; cell++) {
        pair.advance(random.nextInt(3));
        pair.write(cell, warning);
      }
    }
    pair.advance(10_000);
    assertThat(pair.periodicCells()).isGreaterThan(1900);
    pair.killAllAndCompare(List.of(repeated));
  }

  @Example
  void moreTimersThanOneSubframeHandsOverAllFireOnTime() {
    int cells = 140_000;
    Pair pair = new Pair(cells, 10_240, Radio.builder());
    Warning warning = Fixtures.flood(1, 1, 0);
    for (int cell = 0; cell < cells; cell++) {
      pair.advance(cell % 2000 == 0 ? 1 : 0);
      pair.write(cell * 997 % cells, warning);
    }
    pair.advance(4000);
    assertThat(pair.periodicCells()).isGreaterThan(cells / 2);
    for (int cell = 0; cell < cells - 100; cell++) {
      pair.advance(cell % 100 == 0 ? 1 : 0);
      pair.kill(cell, warning);
    }
    pair.advance(3000);
    pair.killAllAndCompare(List.of(warning));
  }

  @Example
  void theLongestPeriodKeepsItsTimeBeyond2To32Ms() {
    Pair pair = new Pair(4, 1, Radio.builder());
    Warning warning = Fixtures.flood(1, 4095, 0);
    for (int cell = 0; cell < 4; cell++) {
      pair.write(cell, warning);
      pair.advance(50);
    }
    pair.advance(5L << 30);
    assertThat(pair.periodicCells()).isEqualTo(4);
    pair.killAllAndCompare(List.of(warning));
  }

  private static Network network(int cells, int frameOffsets, Radio radio) {
    Random random = new Random(cells);
    NetworkBuilder builder = Network.builder();
    for (int cell = 0; cell < cells; cell++) {
      builder.enb(GlobalEnbId.macro(Plmn.parse("001-01"), cell / 10));
      builder.cell(cell % 10, 1).frameOffsetMs(random.nextInt(frameOffsets)).radio(radio);
    }
    return builder.build();
  }

  private static Warning warning(Random random, int serial) {
    return Warning.builder(4371, serial)
        .periodSeconds(pick(random, 1, 1, 2, 3, 4, 7, 11))
        .count(pick(random, 0, 0, 2, 3, 5, 40))
        .concurrent(random.nextInt(5) > 0)
        .text("x".repeat(pick(random, 10, 10, 300, 1100)))
        .build();
  }

  private static int pick(Random random, int... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** Two shards that get the same commands. */
  private static final class Pair {
    private final Digest expected;
    private final Digest actual;
    private final Shard alone;
    private final Shard periodic;
    private final ShardState state;

    Pair(int cells, int frameOffsets, Radio.Builder radio) {
      Network network = network(cells, frameOffsets, radio.build());
      expected = new Digest(network);
      actual = new Digest(network);
      alone =
          Shard.of(network(cells, frameOffsets, radio.pageEveryBroadcast(true).build()), expected);
      state = new ShardState(network, 0, cells, actual);
      periodic = new Shard(network, state);
    }

    void advance(long ms) {
      long idleUntilMs = periodic.idleUntilMs();
      long sent = actual.sent;
      alone.advanceTo(alone.nowMs() + ms);
      periodic.advanceTo(periodic.nowMs() + ms);
      assertThat(actual.sent).isEqualTo(expected.sent);
      assertThat(actual.sent == sent || idleUntilMs < periodic.nowMs()).isTrue();
    }

    int periodicCells() {
      return state.periodicCellCount();
    }

    void write(int cell, Warning warning) {
      assertThat(periodic.writeReplace(cell, warning)).isEqualTo(alone.writeReplace(cell, warning));
    }

    void kill(int cell, Warning warning) {
      assertThat(periodic.kill(cell, warning.messageId(), warning.serial()))
          .isEqualTo(alone.kill(cell, warning.messageId(), warning.serial()));
    }

    void peek(int cell) {
      assertThat(periodic.siMessage(cell)).isEqualTo(alone.siMessage(cell));
      assertThat(periodic.sib1(cell)).isEqualTo(alone.sib1(cell));
    }

    void killAllAndCompare(List<Warning> warnings) {
      for (int cell = 0; cell < actual.byCell.length; cell++) {
        for (Warning warning : warnings) {
          kill(cell, warning);
        }
      }
      advance(140_000_000);
      assertThat(actual.byCell).isEqualTo(expected.byCell);
      assertThat(periodic.idleUntilMs()).isEqualTo(Long.MAX_VALUE);
    }
  }

  /** Folds everything that a tap can read into one number for each cell. */
  private static final class Digest implements Tap {
    final long[] byCell;
    long sent;

    Digest(Network network) {
      byCell = new long[network.cellCount()];
    }

    @Override
    public void onTransmission(Transmission tx) {
      sent++;
      fold(
          tx.cellIndex(),
          tx.timeMs(),
          tx.cellIdentity(),
          tx.sfn(),
          tx.subframe(),
          tx.sib().hashCode(),
          tx.warning().serial(),
          tx.acceptedAtMs(),
          tx.broadcast(),
          tx.segment(),
          tx.last() ? 1 : 0,
          tx.dueAtMs(),
          tx.pdu().hashCode());
    }

    @Override
    public void onScheduling(long timeMs, int cellIndex, Set<Sib> listed) {
      fold(cellIndex, timeMs, listed.hashCode());
    }

    private void fold(int cell, long... values) {
      for (long value : values) {
        byCell[cell] = byCell[cell] * 1_000_003 + value;
      }
    }
  }
}
