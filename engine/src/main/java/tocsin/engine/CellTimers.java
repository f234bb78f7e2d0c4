package tocsin.engine;

/**
 * One timer for each cell, on two wheels.
 *
 * <p>The near wheel has a 1 ms tick and spans 65.5 s. A later timer waits in the far wheel, whose
 * tick is one near revolution, and moves over when its revolution begins.
 *
 * <p>A cell's true wake time is in its record. Moving a timer leaves its old id behind in a wheel,
 * where it is ignored when its tick comes. When such ids outnumber the cells, the wheels are
 * rebuilt from the records, so memory stays flat however often warnings come and go.
 */
final class CellTimers {
  private static final int NEAR_BITS = 16;
  private static final int NEAR_MS = 1 << NEAR_BITS;
  private static final int FAR_SLOTS = 4096;
  private static final int SPARE_IDS = 16_384;

  private final CellTable cells;
  private final TimingWheel near;
  private final TimingWheel far = new TimingWheel(FAR_SLOTS, 0);

  CellTimers(CellTable cells) {
    this.cells = cells;
    near = new TimingWheel(NEAR_MS, cells.size());
  }

  /** Sets the timer of a cell that is firing, and so has no id in a wheel. */
  void rearm(int cell, long wakeMs, long nowMs) {
    cells.setWakeMs(cell, wakeMs);
    if (wakeMs - nowMs < NEAR_MS) {
      near.add(wakeMs, cell);
    } else if (wakeMs != TimingWheel.NEVER) {
      far.add(Math.min(wakeMs >> NEAR_BITS, (nowMs >> NEAR_BITS) + FAR_SLOTS - 1), cell);
    }
  }

  /** Moves the timer of a cell between ticks. */
  void move(int cell, long wakeMs, long nowMs) {
    if (cells.wakeMs(cell) == wakeMs) {
      return;
    }
    rearm(cell, wakeMs, nowMs);
    if (near.size() + far.size() > 2L * cells.size() + SPARE_IDS) {
      near.clear();
      far.clear();
      for (int position = 0; position < cells.size(); position++) {
        int each = CellTable.at(position);
        rearm(each, cells.wakeMs(each), nowMs);
      }
    }
  }

  /** Returns a time from {@code fromMs} before which no timer fires, or {@code NEVER}. */
  long nextMs(long fromMs) {
    long revolution = far.nextOccupied((fromMs + NEAR_MS - 1) >> NEAR_BITS);
    long farMs = revolution == TimingWheel.NEVER ? revolution : revolution << NEAR_BITS;
    return Math.min(near.nextOccupied(fromMs), farMs);
  }

  /**
   * Takes some of the cells that may be due now, and returns how many: 0 once there are no more.
   * The caller must skip those whose wake time is another.
   */
  int poll(long nowMs, int[] batch) {
    if (nowMs % NEAR_MS == 0) {
      for (int count; (count = far.poll(nowMs >> NEAR_BITS, batch)) > 0; ) {
        for (int i = 0; i < count; i++) {
          rearm(batch[i], cells.wakeMs(batch[i]), nowMs);
        }
      }
    }
    return near.poll(nowMs, batch);
  }
}
