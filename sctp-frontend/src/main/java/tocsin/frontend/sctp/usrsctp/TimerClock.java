package tocsin.frontend.sctp.usrsctp;

import java.util.concurrent.TimeUnit;

/**
 * Decides when usrsctp looks at its timers, and how much time it is told has passed.
 *
 * <p>Each look walks a list of all timers, two for each association. While only heartbeats flow, no
 * timer is urgent, so a large fleet's are looked at less often. Writes never wait for a look.
 */
final class TimerClock {
  static final int TICK_MS = 50;

  /** Longer than the default RTO can be, so that retransmissions are on time. */
  private static final int TICKS_UNTIL_IDLE = 30;

  /** An idle fleet skips one tick between looks for each so many associations. */
  private static final int ASSOCIATIONS_PER_SKIP = 5000;

  private static final int MOST_IDLE_SKIPS = 9;

  /** Beyond this, even a busy fleet skips every other tick. */
  private static final int LARGE_FLEET = 20_000;

  private long toldNanos;
  private int quietTicks;
  private int skipped;

  TimerClock(long nowNanos) {
    toldNanos = nowNanos;
  }

  /** Hears the type of the first chunk of each packet, sent or received. */
  void notePacket(int chunkType) {
    if (chunkType != CommonHeader.HEARTBEAT && chunkType != CommonHeader.HEARTBEAT_ACK) {
      quietTicks = 0;
    }
  }

  /** Returns how many milliseconds to tell the library at this tick, or 0 to skip it. */
  int tick(long nowNanos, int associations) {
    boolean idle = quietTicks == TICKS_UNTIL_IDLE;
    quietTicks = Math.min(TICKS_UNTIL_IDLE, quietTicks + 1);
    int skips =
        idle
            ? Math.min(MOST_IDLE_SKIPS, associations / ASSOCIATIONS_PER_SKIP)
            : associations > LARGE_FLEET ? 1 : 0;
    if (skipped < skips) {
      skipped++;
      return 0;
    }
    long elapsedMs = TimeUnit.NANOSECONDS.toMillis(nowNanos - toldNanos);
    toldNanos += TimeUnit.MILLISECONDS.toNanos(elapsedMs);
    // If this thread stalled, the peers' answers are still unread. And if a quiet spell has just
    // ended, the new timers count from its last look. Either way they must not expire early.
    int mostMs = (2 + skips) * TICK_MS;
    skipped = 0;
    return (int) Math.min(elapsedMs, mostMs);
  }
}
