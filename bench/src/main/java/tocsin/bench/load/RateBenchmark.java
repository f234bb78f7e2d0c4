package tocsin.bench.load;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the highest request rate that {@code tocsin load} sustains against {@code tocsin enb}, as
 * two processes on this host that speak SCTP over loopback.
 *
 * <p>An overload first shows how many answers a second are possible at all. Trials at steady rates
 * below that then close in on the highest one that meets {@link #CRITERION}. The result is always a
 * trial that passed, never an estimate.
 */
public final class RateBenchmark {
  private static final int ENBS = 10;
  private static final int CELLS_PER_ENB = 3;
  private static final int MAX_P99_MS = 100;
  private static final int MAX_TRIALS = 8;
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  /** What "sustained" means. */
  public static final String CRITERION =
      "the default mix to %s eNBs of %s cells, every request answered rightly, and p99 within %s ms"
          .formatted(ENBS, CELLS_PER_ENB, MAX_P99_MS);

  /** How long to search. It takes longer only while no trial has passed. */
  public enum Effort {
    /** One short trial well below the overload's rate: a lower bound. */
    QUICK(2, 3, 3, 1, 0.6),
    /** Four longer trials. */
    FULL(4, 4, 5, 4, 0.8);

    private final int overloadSeconds;
    private final int warmUpSeconds;
    private final int timedSeconds;
    private final int trials;
    private final double firstShare;

    Effort(
        int overloadSeconds, int warmUpSeconds, int timedSeconds, int trials, double firstShare) {
      this.overloadSeconds = overloadSeconds;
      this.warmUpSeconds = warmUpSeconds;
      this.timedSeconds = timedSeconds;
      this.trials = trials;
      this.firstShare = firstShare;
    }
  }

  /**
   * The fastest trial that passed.
   *
   * @param seconds how long it was timed, after its warm-up
   */
  public record Result(long requestsPerSecond, int seconds, long p50Us, long p99Us) {
    /** Returns the figures in one line. */
    public String describe() {
      return String.format(
          Locale.ROOT,
          "%,d requests/s for %d s, p50 %.2f ms, p99 %.2f ms",
          requestsPerSecond,
          seconds,
          p50Us / 1000.0,
          p99Us / 1000.0);
    }
  }

  private final Path launcher;
  private final Effort effort;
  private final Consumer<String> progress;
  private final int port = TocsinProcess.freePort();

  private RateBenchmark(Path launcher, Effort effort, Consumer<String> progress)
      throws IOException {
    this.launcher = launcher;
    this.effort = effort;
    this.progress = progress;
  }

  /**
   * Searches, over SCTP in UDP, which needs no privilege.
   *
   * @param launcher the path of {@code scripts/tocsin}, already built
   * @param progress takes a line for each trial
   * @throws IOException if a process fails, or no trial passes
   */
  public static Result measure(Path launcher, Effort effort, Consumer<String> progress)
      throws IOException, InterruptedException {
    return new RateBenchmark(launcher, effort, progress).search();
  }

  /** Run it at the root of a checkout. The argument {@code quick} shortens it. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Effort effort = List.of(args).contains("quick") ? Effort.QUICK : Effort.FULL;
    Result result = measure(Path.of("scripts", "tocsin"), effort, System.err::println);
    System.out.println("Sustained " + result.describe() + " (" + CRITERION + ")");
  }

  private Result search() throws IOException, InterruptedException {
    String fleet = "enb --enbs %s --cells-per-enb %s --mme".formatted(ENBS, CELLS_PER_ENB);
    try (TocsinProcess enb = start(fleet)) {
      long rate = rounded(effort.firstShare * overload(enb));
      long failed = Long.MAX_VALUE;
      Result best = null;
      for (int i = 0; i < (best == null ? MAX_TRIALS : effort.trials); i++) {
        Result passed = trial(rate);
        if (passed == null) {
          failed = rate;
        } else {
          best = passed;
        }
        if (best == null) {
          rate = rounded(0.7 * failed);
        } else {
          rate = rounded(Math.min(1.3 * rate, best.requestsPerSecond / 2.0 + failed / 2.0));
        }
      }
      if (best == null) {
        throw new IOException("no rate was sustained, not even " + failed + " requests/s");
      }
      return best;
    }
  }

  /** Returns the answers a second. It also warms the eNBs' JVM up. */
  private double overload(TocsinProcess enb) throws IOException, InterruptedException {
    JsonNode summary = load("--rate 1000000 --duration %ss".formatted(effort.overloadSeconds));
    double rate = summary.at("/counters/answered").asDouble() / effort.overloadSeconds;
    if (rate == 0) {
      throw new IOException("tocsin enb answered nothing. Its log:\n" + enb.log());
    }
    progress.accept(String.format(Locale.ROOT, "overload: %,.0f answers/s", rate));
    return rate;
  }

  private @Nullable Result trial(long rate) throws IOException, InterruptedException {
    JsonNode load =
        load("--rate %s --warm-up %ss --duration %ss --max-p99 %sms --max-refused 0"
                .formatted(rate, effort.warmUpSeconds, effort.timedSeconds, MAX_P99_MS))
            .required("load");
    Result result =
        new Result(
            rate,
            effort.timedSeconds,
            load.at("/latencyUs/p50").asLong(),
            load.at("/latencyUs/p99").asLong());
    boolean passed = load.required("passed").asBoolean();
    progress.accept((passed ? "passed: " : "failed: ") + result.describe());
    return passed ? result : null;
  }

  private JsonNode load(String options) throws IOException, InterruptedException {
    try (TocsinProcess load = start("load --wait-for-enbs " + ENBS + " " + options + " --listen")) {
      return load.summary(PATIENCE);
    }
  }

  /** The last of the words is the option that takes the address. */
  private TocsinProcess start(String words) throws IOException {
    return new TocsinProcess(
        launcher, "", "%s 127.0.0.1:%s --transport udp --udp-port %s".formatted(words, port, port));
  }

  /** Keeps two significant digits. */
  private static long rounded(double rate) {
    double unit = Math.pow(10, Math.max(0, Math.floor(Math.log10(rate)) - 1));
    return Math.max(1, Math.round(Math.round(rate / unit) * unit));
  }
}
