package tocsin.frontend.sctp.usrsctp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TimerClockTest {
  private static final int DATA = 0;

  private final TimerClock clock = new TimerClock(0);
  private long nowNanos;

  /** Returns what the library is told during some ticks, with a heartbeat in each. */
  private List<Integer> told(int ticks, int associations) {
    return IntStream.range(0, ticks)
        .map(
            tick -> {
              clock.notePacket(CommonHeader.HEARTBEAT);
              nowNanos += TimerClock.TICK_MS * 1_000_000L;
              return clock.tick(nowNanos, associations);
            })
        .filter(ms -> ms > 0)
        .boxed()
        .toList();
  }

  @Test
  void aSmallFleetHasEveryTickAndAStallDoesNotCountInFull() {
    assertThat(told(100, 4999)).hasSize(100).containsOnly(50);
    nowNanos += 5_000_000_000L;
    assertThat(told(1, 4999)).containsExactly(100);
  }

  @Test
  void aLargeIdleFleetHasFewTicksUntilDataFlows() {
    assertThat(told(30, 50_000)).hasSize(15).containsOnly(100);
    assertThat(told(29, 50_000)).containsExactly(500, 500);
    clock.notePacket(DATA);
    assertThat(told(3, 50_000))
        .as("the skipped time expires no new timer")
        .containsExactly(150, 100);
  }
}
