package tocsin.signalling.mme;

import java.util.function.LongConsumer;

/** The requests that one node holds back on purpose. None overtakes another. */
public final class HeldRequests {
  private final Timers timers;
  private int count;
  private long lastDueMs;

  /** Takes the timers that release them. */
  public HeldRequests(Timers timers) {
    this.timers = timers;
  }

  /** Returns how many it holds. */
  public int count() {
    return count;
  }

  /** Serves a request after a delay and after those before it, which may be at once. */
  public void serveAfter(long delayMs, long nowMs, LongConsumer serve) {
    if (delayMs == 0 && count == 0) {
      serve.accept(nowMs);
      return;
    }
    count++;
    lastDueMs = Math.max(lastDueMs, nowMs + delayMs);
    timers.add(
        lastDueMs,
        releasedMs -> {
          count--;
          serve.accept(releasedMs);
        });
  }
}
