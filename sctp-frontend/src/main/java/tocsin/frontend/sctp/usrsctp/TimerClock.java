package tocsin.frontend.sctp.usrsctp;

import java.util.concurrent.TimeUnit;

/**
 * Decides when usrsctp looks at its timers, and how much time it is told has passed.
 *
 * <p>Each look walks a list of all timers, two for each association. So the pause after a look
 * grows with the time that it took, and more so while only heartbeats flow and no timer is urgent.
 * Writes never wait for a look.
 */
final class TimerClock {
  static final int TICK_MS = 50;

  // A pause is so many times as long as the look before it.
  private static final int BUSY_PAUSE_FACTOR = 5;
  private static final int IDLE_PAUSE_FACTOR = 40;
  private static final int LONGEST_PAUSE_MS = 500;

  /** Longer than the default RTO can be, so that retransmissions are on time. */
  private static final int TICKS_UNTIL_IDLE = 30;

  private long toldNanos;
  private long lookStartNanos;
  private long lookEndNanos;
  private int quietTicks;

  TimerClock(long nowNanos) {
    toldNanos = nowNanos;
    lookStartNanos = nowNanos;
    lookEndNanos = nowNanos;
  }

  /** Hears the type of the first chunk of each packet, sent or received. */
  void notePacket(int chunkType) {
    if (chunkType != CommonHeader.HEARTBEAT && chunkType != CommonHeader.HEARTBEAT_ACK) {
      quietTicks = 0;
    }
  }

  /**
   * Returns how many milliseconds to tell the library at this tick, after which {@link #looked} is
   * due, or 0 to skip it.
   */
  int tick(long nowNanos) {
    boolean idle = quietTicks == TICKS_UNTIL_IDLE;
    quietTicks = Math.min(TICKS_UNTIL_IDLE, quietTicks + 1);
    long factor = idle ? IDLE_PAUSE_FACTOR : BUSY_PAUSE_FACTOR;
    long pauseMs = Math.min(LONGEST_PAUSE_MS, ms(factor * (lookEndNanos - lookStartNanos)));
    if (ms(nowNanos - lookEndNanos) < pauseMs) {
      return 0;
    }
    lookStartNanos = nowNanos;
    long elapsedMs = ms(nowNanos - toldNanos);
    toldNanos += TimeUnit.MILLISECONDS.toNanos(elapsedMs);
    // If this thread is behind, the peers' answers are still unread. And if a quiet spell has just
    // ended, the new timers count from its last look. Either way they must not expire early.
    return (int) Math.min(elapsedMs, 2 * TICK_MS + (idle ? pauseMs : 0));
  }

  void looked(long nowNanos) {
    lookEndNanos = nowNanos;
  }

  private static long ms(long nanos) {
    return TimeUnit.NANOSECONDS.toMillis(nanos);
  }
}
