package tocsin.bench.load;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/**
 * Some seconds in a row of a load's interval log.
 *
 * @param requestsPerSecond the answers in its slowest second
 * @param sustained whether each second had all answered, and its p99 within the limit
 */
public record Stretch(long requestsPerSecond, long p50Us, long p99Us, boolean sustained) {
  /** The load's {@code --timeout}. A request without an answer is in the log as this or more. */
  static final int TIMEOUT_MS = 2000;

  /**
   * Returns the fastest stretch that was sustained or, failing that, the one with the least p99.
   */
  static Stretch best(List<Histogram> seconds, int length, int maxP99Ms) {
    int taken = Math.min(length, seconds.size());
    List<Stretch> all =
        IntStream.rangeClosed(taken, seconds.size())
            .mapToObj(end -> of(seconds.subList(end - taken, end), maxP99Ms))
            .toList();
    return all.stream()
        .filter(Stretch::sustained)
        .max(Comparator.comparingLong(Stretch::requestsPerSecond))
        .or(
            () ->
                all.stream()
                    .filter(stretch -> stretch.requestsPerSecond > 0)
                    .min(Comparator.comparingLong(Stretch::p99Us)))
        .orElse(all.get(0));
  }

  static Stretch of(List<Histogram> seconds, int maxP99Ms) {
    Histogram sum = new Histogram(3);
    seconds.forEach(sum::add);
    return new Stretch(
        seconds.stream().mapToLong(Stretch::answersPerSecond).min().orElse(0),
        sum.getValueAtPercentile(50),
        sum.getValueAtPercentile(99),
        !seconds.isEmpty() && seconds.stream().allMatch(second -> isGood(second, maxP99Ms)));
  }

  /** Returns the figures in one line. */
  public String describe() {
    return String.format(
        Locale.ROOT,
        "%,d requests/s, p50 %.2f ms, p99 %.2f ms%s",
        requestsPerSecond,
        p50Us / 1000.0,
        p99Us / 1000.0,
        sustained ? "" : " (not sustained)");
  }

  private static boolean isGood(Histogram second, int maxP99Ms) {
    return second.getTotalCount() > 0
        && second.getValueAtPercentile(99) <= 1000L * maxP99Ms
        && answers(second) == second.getTotalCount();
  }

  private static long answersPerSecond(Histogram second) {
    long lengthMs = Math.max(1, second.getEndTimeStamp() - second.getStartTimeStamp());
    return 1000 * answers(second) / lengthMs;
  }

  private static long answers(Histogram second) {
    return second.getCountBetweenValues(0, second.lowestEquivalentValue(1000L * TIMEOUT_MS) - 1);
  }
}
