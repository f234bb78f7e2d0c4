package tocsin.taps.handset;

import java.util.HashMap;
import java.util.Map;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import tocsin.engine.encoding.cbs.CbData;

/** A {@link Coverage} that one shard is still counting. */
final class CoverageCounter {
  private final Histogram timeToAlertMs = Coverage.newHistogram();
  private final Map<String, Long> reachedByText = new HashMap<>();
  private long cells;
  private long handsets;
  private long outside;
  private long slowestMs;
  private long slowestFromRequestMs;

  /** Null for as long as no request was held back, and it would equal {@link #timeToAlertMs}. */
  private @Nullable Histogram fromRequestMs;

  private CbData.@Nullable Text text;

  void accepted(int handsetsInCell) {
    cells++;
    handsets += handsetsInCell;
  }

  /** Counts handsets that alerted. {@code displayed} is null for a primary notification. */
  void alerted(int count, long afterMs, long requestAgeMs, CbData.@Nullable Text displayed) {
    if (displayed != null) {
      reachedByText.merge(displayed.text(), (long) count, Long::sum);
    }
    if (fromRequestMs == null && requestAgeMs > 0) {
      fromRequestMs = Coverage.newHistogram();
      fromRequestMs.add(timeToAlertMs);
    }
    if (fromRequestMs != null) {
      fromRequestMs.recordValueWithCount(requestAgeMs + afterMs, count);
    }
    slowestFromRequestMs = Math.max(slowestFromRequestMs, requestAgeMs + afterMs);
    timeToAlertMs.recordValueWithCount(afterMs, count);
    slowestMs = Math.max(slowestMs, afterMs);
  }

  void outside(int count) {
    outside += count;
  }

  /** Takes what handsets have just reassembled: null for contents that cannot be decoded. */
  void read(CbData.@Nullable Text read) {
    text = Coverage.first(text, read);
  }

  Coverage toCoverage() {
    Histogram times = timeToAlertMs.copy();
    return new Coverage(
        cells,
        handsets,
        outside,
        times,
        slowestMs,
        fromRequestMs == null ? times : fromRequestMs.copy(),
        slowestFromRequestMs,
        text,
        Map.copyOf(reachedByText));
  }
}
