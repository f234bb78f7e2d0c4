package tocsin.cbc;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tocsin.engine.GlobalEnbId;
import tocsin.sbcap.SbcapMessage.PwsRestartIndication;

/** Spots a restart indication that arrives twice, as through two MMEs (TS 29.168 4.3.3E.2). */
final class RecentRestarts {
  /** The specification gives no time. A long one would lose the warnings of a second restart. */
  static final long WINDOW_MS = 1000;

  private final Map<GlobalEnbId, List<Seen>> byEnb = new HashMap<>();
  private long latestMs;

  private record Seen(PwsRestartIndication restart, long timeMs) {}

  boolean isRepeat(PwsRestartIndication restart, long nowMs) {
    if (nowMs - latestMs >= WINDOW_MS) {
      byEnb.clear();
    }
    latestMs = nowMs;
    List<Seen> earlier = byEnb.computeIfAbsent(restart.enb(), enb -> new ArrayList<>(1));
    earlier.removeIf(seen -> nowMs - seen.timeMs() >= WINDOW_MS);
    if (earlier.stream().anyMatch(seen -> seen.restart().equals(restart))) {
      return true;
    }
    earlier.add(new Seen(restart, nowMs));
    return false;
  }

  /** After a failure, the next restart is a new one however soon it comes. */
  void forget(GlobalEnbId enb) {
    byEnb.remove(enb);
  }
}
