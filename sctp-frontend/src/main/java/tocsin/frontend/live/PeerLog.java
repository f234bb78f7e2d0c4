package tocsin.frontend.live;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A log that merges the same message about many peers of one kind into one line with a count. A
 * peer's kind is its name up to the first digit, such as {@code eNB}, {@code CBC} or {@code Kill}.
 *
 * <p>A line waits until no further peer joins it, and five seconds at most. A problem that goes on
 * is logged again twice a minute. Any thread may report, and none of them waits for the output.
 */
public final class PeerLog implements AutoCloseable {
  static final long PAUSE_MS = 200;
  static final long PROBLEM_PAUSE_MS = 1000;
  static final long GATHER_MS = 5000;
  static final long REPEAT_MS = 30_000;
  static final int MAX_TEXTS = 100;
  private static final int MAX_DETAILS = 3;
  private static final int MAX_PEERS = 1 << 20;
  private static final long TICK_MS = 50;

  /**
   * What the reports on one line have in common.
   *
   * @param downWith whom the peers cannot get their link up with, if that is the problem
   */
  private record Topic(String kind, String text, boolean problem, @Nullable String downWith) {}

  private static final Topic OVERFLOW =
      new Topic("", "more happened than the log can tell", true, null);

  private final Consumer<String> changes;
  private final Consumer<String> problems;
  private final LongSupplier clockMs;
  private final Map<Topic, PendingLine> pendingLines = new LinkedHashMap<>();
  private final ScheduledExecutorService writer =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("tocsin-log", true));
  private boolean closed;

  PeerLog(Consumer<String> changes, Consumer<String> problems, LongSupplier clockMs) {
    this.changes = changes;
    this.problems = problems;
    this.clockMs = clockMs;
  }

  /** Returns a log whose own thread hands out the lines. */
  @SuppressWarnings("FutureReturnValueIgnored") // The tick ends with the log.
  public static PeerLog start(Consumer<String> changes, Consumer<String> problems) {
    PeerLog log =
        new PeerLog(changes, problems, () -> TimeUnit.NANOSECONDS.toMillis(System.nanoTime()));
    log.writer.scheduleWithFixedDelay(log::tick, TICK_MS, TICK_MS, TimeUnit.MILLISECONDS);
    return log;
  }

  /** Reports that a peer came or went. Unlike a problem, it is logged promptly each time. */
  public void change(String peer, String text) {
    add(peer, new Topic(kindOf(peer), text, /* problem= */ false, null), null);
  }

  /** Reports a problem with one peer. Equal texts share a line. */
  public void report(String peer, String text) {
    report(peer, text, null);
  }

  /** Also adds a detail that may differ between the peers of one line, which shows a few. */
  void report(String peer, String text, @Nullable String detail) {
    add(peer, new Topic(kindOf(peer), text, /* problem= */ true, null), detail);
  }

  /**
   * Reports why a peer has no link with another. That is news only until it is {@linkplain #resolve
   * up}.
   */
  void reportDown(String peer, String with, String text, @Nullable String detail) {
    add(peer, new Topic(kindOf(peer), text, /* problem= */ true, with), detail);
  }

  /**
   * Notes that a peer's link with another is up. Why it was down is told first if it never was, and
   * is not told again.
   */
  synchronized void resolve(String peer, String with) {
    pendingLines.forEach(
        (topic, line) -> {
          if (with.equals(topic.downWith())) {
            line.resolve(peer);
          }
        });
  }

  private static String kindOf(String peer) {
    int end = 0;
    while (end < peer.length() && !Character.isDigit(peer.charAt(end))) {
      end++;
    }
    return peer.substring(0, end);
  }

  private synchronized void add(String peer, Topic topic, @Nullable String detail) {
    if (closed) {
      return;
    }
    boolean fits = pendingLines.size() < MAX_TEXTS || pendingLines.containsKey(topic);
    pendingLines
        .computeIfAbsent(fits ? topic : OVERFLOW, key -> new PendingLine(key.problem()))
        .add(peer, fits ? detail : null, clockMs.getAsLong());
  }

  /** Writes what still waits, unless it is a mere repeat. Later reports are ignored. */
  @Override
  public void close() {
    writer.shutdown();
    try {
      writer.awaitTermination(1, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    take(/* last= */ true).forEach(Runnable::run);
  }

  void tick() {
    take(/* last= */ false).forEach(Runnable::run);
  }

  private synchronized List<Runnable> take(boolean last) {
    closed |= last;
    long nowMs = clockMs.getAsLong();
    List<Runnable> lines = new ArrayList<>();
    for (var each = pendingLines.entrySet().iterator(); each.hasNext(); ) {
      Map.Entry<Topic, PendingLine> entry = each.next();
      PendingLine item = entry.getValue();
      boolean overtaken = item.overtaken;
      if (item.times > 0 && (last ? item.hasSpread() : item.isDue(nowMs))) {
        String line = item.tell(entry.getKey().text(), nowMs);
        lines.add(
            overtaken ? 0 : lines.size(), () -> (item.problem ? problems : changes).accept(line));
      }
      if (item.times == 0 && (!item.problem || nowMs - item.toldMs > REPEAT_MS)) {
        each.remove();
      }
    }
    return lines;
  }

  /** What has been reported with one text since its line was last written. */
  private static final class PendingLine {
    private final boolean problem;

    /** How often each was reported. */
    private Map<String, Long> peers = new LinkedHashMap<>();

    private final Set<String> details = new LinkedHashSet<>();
    private long times;
    private long firstMs;
    private long joinedMs;
    private long toldMs;
    private int toldPeers;

    /** One of the peers is well again, so the line must not wait. */
    private boolean overtaken;

    PendingLine(boolean problem) {
      this.problem = problem;
    }

    void add(String peer, @Nullable String detail, long nowMs) {
      if (times++ == 0) {
        firstMs = nowMs;
      }
      if (peers.size() < MAX_PEERS && peers.merge(peer, 1L, Long::sum) == 1) {
        joinedMs = nowMs;
      }
      if (detail != null && details.size() <= MAX_DETAILS) {
        details.add(detail);
      }
    }

    void resolve(String peer) {
      if (toldPeers == 0) {
        overtaken |= peers.containsKey(peer);
      } else {
        times -= Objects.requireNonNullElse(peers.remove(peer), 0L);
        times = peers.isEmpty() ? 0 : times;
      }
    }

    boolean hasSpread() {
      return peers.size() > toldPeers;
    }

    boolean isDue(long nowMs) {
      return (toldPeers == 0 || nowMs - toldMs >= REPEAT_MS)
          && (overtaken
              || nowMs - joinedMs >= (problem ? PROBLEM_PAUSE_MS : PAUSE_MS)
              || nowMs - firstMs >= GATHER_MS);
    }

    String tell(String text, long nowMs) {
      StringBuilder line = new StringBuilder(peers.keySet().iterator().next());
      if (peers.size() > 1) {
        line.append(String.format(Locale.ROOT, " and %,d more", peers.size() - 1));
        line.append(String.format(Locale.ROOT, " (%,d in all)", peers.size()));
      }
      if (times > peers.size()) {
        line.append(String.format(Locale.ROOT, ", %,d times", times));
      }
      line.append(toldPeers > 0 ? ", again: " : ": ").append(text);
      details.stream().limit(MAX_DETAILS).forEach(detail -> line.append("; ").append(detail));
      if (details.size() > MAX_DETAILS) {
        line.append("; and others");
      }
      toldPeers = peers.size();
      peers = new LinkedHashMap<>();
      overtaken = false;
      details.clear();
      times = 0;
      toldMs = nowMs;
      return line.toString();
    }
  }
}
