package tocsin.live;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A log in which the same news of many peers is one line with a count.
 *
 * <p>A line waits until its news has paused, and two seconds at most. A problem that goes on is
 * told again twice a minute. Any thread may report, and none of them waits for the output.
 */
public final class PeerLog implements AutoCloseable {
  static final long PAUSE_MS = 200;
  static final long GATHER_MS = 2000;
  static final long REPEAT_MS = 30_000;
  static final int MAX_TEXTS = 100;
  private static final int MAX_DETAILS = 3;
  private static final int MAX_PEERS = 1 << 20;
  private static final long TICK_MS = 50;

  private final Consumer<String> out;
  private final LongSupplier clockMs;
  private final Map<String, News> news = new LinkedHashMap<>();
  private final ScheduledExecutorService writer =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("tocsin-log", true));
  private boolean closed;

  PeerLog(Consumer<String> out, LongSupplier clockMs) {
    this.out = out;
    this.clockMs = clockMs;
  }

  /** Returns a log whose own thread hands lines to {@code out}. */
  @SuppressWarnings("FutureReturnValueIgnored") // The tick ends with the log.
  public static PeerLog start(Consumer<String> out) {
    PeerLog log = new PeerLog(out, () -> TimeUnit.NANOSECONDS.toMillis(System.nanoTime()));
    log.writer.scheduleWithFixedDelay(log::tick, TICK_MS, TICK_MS, TimeUnit.MILLISECONDS);
    return log;
  }

  /** Reports that a peer came or went. Unlike a problem, it is told promptly each time. */
  public void change(String peer, String text) {
    add(peer, text, null, /* problem= */ false);
  }

  /** Reports a problem with one peer. Equal texts share a line. */
  public void report(String peer, String text) {
    report(peer, text, null);
  }

  /** Also adds a detail that may differ between the peers of one line, which shows a few. */
  void report(String peer, String text, @Nullable String detail) {
    add(peer, text, detail, /* problem= */ true);
  }

  private synchronized void add(
      String peer, String text, @Nullable String detail, boolean problem) {
    if (closed) {
      return;
    }
    boolean fits = news.size() < MAX_TEXTS || news.containsKey(text);
    String key = fits ? text : "more happened than the log can tell";
    news.computeIfAbsent(key, absent -> new News(problem || !fits))
        .add(peer, fits ? detail : null, clockMs.getAsLong());
  }

  /** Writes what still waits. Later reports are ignored. */
  @Override
  public void close() {
    writer.shutdown();
    try {
      writer.awaitTermination(1, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    take(/* last= */ true).forEach(out);
  }

  void tick() {
    take(/* last= */ false).forEach(out);
  }

  private synchronized List<String> take(boolean last) {
    closed |= last;
    long nowMs = clockMs.getAsLong();
    List<String> lines = new ArrayList<>();
    for (var each = news.entrySet().iterator(); each.hasNext(); ) {
      Map.Entry<String, News> entry = each.next();
      News item = entry.getValue();
      if (item.times > 0 && (last || item.isDue(nowMs))) {
        lines.add(item.tell(entry.getKey(), nowMs));
      }
      if (item.times == 0 && (!item.problem || nowMs - item.toldMs > REPEAT_MS)) {
        each.remove();
      }
    }
    return lines;
  }

  /** What has been reported with one text since it was last told. */
  private static final class News {
    private final boolean problem;
    private Set<String> peers = new LinkedHashSet<>();
    private final Set<String> details = new LinkedHashSet<>();
    private long times;
    private long firstMs;
    private long lastMs;
    private long toldMs;
    private boolean told;

    News(boolean problem) {
      this.problem = problem;
    }

    void add(String peer, @Nullable String detail, long nowMs) {
      if (times++ == 0) {
        firstMs = nowMs;
      }
      lastMs = nowMs;
      if (peers.size() < MAX_PEERS) {
        peers.add(peer);
      }
      if (detail != null && details.size() <= MAX_DETAILS) {
        details.add(detail);
      }
    }

    boolean isDue(long nowMs) {
      return (!told || nowMs - toldMs >= REPEAT_MS)
          && (nowMs - lastMs >= PAUSE_MS || nowMs - firstMs >= GATHER_MS);
    }

    String tell(String text, long nowMs) {
      StringBuilder line = new StringBuilder(peers.iterator().next());
      if (peers.size() > 1) {
        line.append(String.format(Locale.ROOT, " and %,d more", peers.size() - 1));
        line.append(String.format(Locale.ROOT, " (%,d in all)", peers.size()));
      }
      if (times > peers.size()) {
        line.append(String.format(Locale.ROOT, ", %,d times", times));
      }
      line.append(told ? ", again: " : ": ").append(text);
      details.stream().limit(MAX_DETAILS).forEach(detail -> line.append("; ").append(detail));
      if (details.size() > MAX_DETAILS) {
        line.append("; and others");
      }
      peers = new LinkedHashSet<>();
      details.clear();
      times = 0;
      toldMs = nowMs;
      told = true;
      return line.toString();
    }
  }
}
