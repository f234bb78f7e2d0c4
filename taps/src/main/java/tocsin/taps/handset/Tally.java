package tocsin.taps.handset;

import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import tocsin.cbs.CbData;

/** A {@link Coverage} that one shard is still counting. */
final class Tally {
  private final Histogram timeToAlertMs = Coverage.newHistogram();
  private long cells;
  private long handsets;
  private long outside;
  private long slowestMs;
  private CbData.@Nullable Text text;

  void accepted(int handsetsInCell) {
    cells++;
    handsets += handsetsInCell;
  }

  void alerted(int count, long afterMs) {
    timeToAlertMs.recordValueWithCount(afterMs, count);
    slowestMs = Math.max(slowestMs, afterMs);
  }

  void outside(int count) {
    outside += count;
  }

  void read(CbData.@Nullable Text read) {
    text = Coverage.first(text, read);
  }

  Coverage toCoverage() {
    return new Coverage(cells, handsets, outside, timeToAlertMs.copy(), slowestMs, text);
  }
}
