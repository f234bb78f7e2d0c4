package tocsin.frontend.sctp.usrsctp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TimerClockTest {
  private static final int DATA = 0;
  private static final long MS = 1_000_000;

  private final TimerClock clock = new TimerClock(0);
  private long nowNanos;

  /** Returns what the library is told during some ticks, with a packet before each. */
  private List<Integer> told(int ticks, int chunkType, int lookMs) {
    List<Integer> told = new ArrayList<>();
    for (int tick = 0; tick < ticks; tick++) {
      clock.notePacket(chunkType);
      nowNanos += TimerClock.TICK_MS * MS;
      int elapsedMs = clock.tick(nowNanos);
      if (elapsedMs > 0) {
        told.add(elapsedMs);
        nowNanos += lookMs * MS;
        clock.looked(nowNanos);
      }
    }
    return told;
  }

  @Test
  void quickLooksComeAtEveryTickAndAStallDoesNotCountInFull() {
    assertThat(told(100, CommonHeader.HEARTBEAT, 0)).hasSize(100).containsOnly(50);
    nowNanos += 5000 * MS;
    assertThat(told(1, DATA, 0)).containsExactly(100);
  }

  @Test
  void slowLooksLeaveABusyThreadMostOfItsTime() {
    assertThat(told(13, DATA, 40)).containsExactly(50, 100, 100, 100);
  }

  @Test
  void anIdleFleetHasFewLooksUntilDataFlows() {
    assertThat(told(30, CommonHeader.HEARTBEAT, 10)).hasSize(30);
    assertThat(told(23, CommonHeader.HEARTBEAT, 10)).containsExactly(410, 410);
    assertThat(told(2, DATA, 10)).as("the pause expires no new timer").containsExactly(100, 60);
  }
}
