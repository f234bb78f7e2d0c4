package tocsin.simulator.summary;

import org.HdrHistogram.Histogram;
import org.HdrHistogram.PackedHistogram;

/**
 * Collects times in milliseconds, to three significant digits. Cells that send in one subframe
 * mostly have the same figure, so a run of equal values is recorded as one.
 */
final class TimeRecorder {
  private final Histogram histogram = newHistogram();
  private long value;
  private long repeats;

  static Histogram newHistogram() {
    return new PackedHistogram(3);
  }

  static Histogram sum(Histogram one, Histogram other) {
    Histogram sum = newHistogram();
    sum.add(one);
    sum.add(other);
    return sum;
  }

  void record(long ms, int times) {
    if (ms != value) {
      flush();
      value = ms;
    }
    repeats += times;
  }

  void addAll(TimeRecorder other) {
    histogram.add(other.histogram());
  }

  Histogram histogram() {
    flush();
    return histogram;
  }

  private void flush() {
    if (repeats > 0) {
      histogram.recordValueWithCount(value, repeats);
      repeats = 0;
    }
  }
}
