package tocsin.bench.soak;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;

/** Prints verdicts, and remembers whether all were good. */
final class Checks {
  private static final long HEAP_SLACK_KIB = 512;
  private static final long NATIVE_SLACK_KIB = 16 << 10;

  private final PrintStream out;
  private boolean passed = true;

  Checks(PrintStream out) {
    this.out = out;
  }

  boolean passed() {
    return passed;
  }

  void equal(String what, long value, long expected) {
    tell(value == expected, "%s: %,d, and must be %,d", what, value, expected);
  }

  void atLeast(String what, long value, long min) {
    tell(value >= min, "%s: %,d, and must be %,d or more", what, value, min);
  }

  void between(String what, long value, long min, long max) {
    tell(min <= value && value <= max, "%s: %,d, and must be %,d to %,d", what, value, min, max);
  }

  /** Compares the second quarter of a run, when all is warm, with the last. */
  void flat(String who, List<Usage> samples) {
    flat(who + " heap after GC, KiB", samples, Usage::heapKib, HEAP_SLACK_KIB);
    flat(who + " native memory, KiB", samples, Usage::nativeKib, NATIVE_SLACK_KIB);
    flat(who + " descriptors", samples, Usage::descriptors, 0);
  }

  /** A leak lifts the lowest value, which a passing backlog does not. */
  private void flat(String what, List<Usage> samples, ToLongFunction<Usage> part, long slack) {
    int quarter = samples.size() / 4;
    long early = lowest(samples.subList(quarter, 2 * quarter), part);
    long late = lowest(samples.subList(samples.size() - quarter, samples.size()), part);
    tell(late <= early + slack, "%s: %,d, then %,d; it may grow by %,d", what, early, late, slack);
  }

  private static long lowest(List<Usage> samples, ToLongFunction<Usage> part) {
    return samples.stream().mapToLong(part).min().orElseThrow();
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  private void tell(boolean good, String format, Object... values) {
    passed &= good;
    out.println((good ? "ok      " : "FAILED  ") + String.format(Locale.ROOT, format, values));
  }
}
