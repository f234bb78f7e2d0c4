package tocsin.engine;

/**
 * The next segments of seated cells, each in its subframe on a wheel with a 1 ms tick.
 *
 * <p>An item is two longs that hold all that a transmission needs. The first is the cell's
 * {@linkplain CellTable#names names}. The second has, from the top: when the cell accepted the text
 * (41 bits), the plan's id (17), and the segment (6).
 */
final class Dealt {
  /** In place of a plan's id, which must be less: the cell leaves for its last broadcast. */
  static final int LEAVING = (1 << 17) - 1;

  private static final int ACCEPTED_SHIFT = 23;
  private static final int PLAN_SHIFT = 6;

  /** More than a bucket of a {@link Rota} and the longest slot period. */
  private static final int SLOTS = 1 << 13;

  private static final int CHUNK_WORDS = 128;

  private final TimingWheel wheel = new TimingWheel(SLOTS, CHUNK_WORDS);
  private final long[] batch = new long[TimingWheel.BATCH];
  private final Plans plans;
  private final Air air;
  private final Vacated vacated;

  /** Takes a cell that leaves for its last broadcast, in the subframe of that broadcast. */
  interface Leaving {
    void leave(long names, long nowMs);
  }

  Dealt(Plans plans, Air air, Vacated vacated) {
    this.plans = plans;
    this.air = air;
    this.vacated = vacated;
  }

  /** Adds the first segment of a broadcast. The others follow from it. */
  void add(long slotMs, long names, long acceptedMs, int planId) {
    wheel.addPair(slotMs, names, acceptedMs << ACCEPTED_SHIFT | planId << PLAN_SHIFT);
  }

  /**
   * Makes a cell whose seat is gone leave in its next slot, so that a bucket's leavers spread out.
   */
  void addLeaving(long slotMs, long names) {
    add(slotMs, names, 0, LEAVING);
  }

  /** Returns a time from {@code fromMs} before which nothing is sent, or {@code NEVER}. */
  long nextMs(long fromMs) {
    return wheel.nextOccupied(fromMs);
  }

  /** Sends what is due in a subframe. */
  void fire(long nowMs, Leaving leaving) {
    for (int count; (count = wheel.poll(nowMs, batch)) > 0; ) {
      send(count, nowMs, leaving);
    }
  }

  private void send(int count, long nowMs, Leaving leaving) {
    long[] items = batch;
    boolean anyLeft = !vacated.isEmpty();
    air.beginSeated();
    for (int at = 0; at < count; at += 2) {
      long names = items[at];
      long item = items[at + 1];
      int planId = (int) (item >> PLAN_SHIFT) & LEAVING;
      if (planId == LEAVING) {
        if (!vacated.remove(names)) {
          leaving.leave(names, nowMs);
        }
        continue;
      }
      if (anyLeft && vacated.has(names)) {
        continue;
      }
      int segment = (int) item & (1 << PLAN_SHIFT) - 1;
      air.transmitSeated(names, item >>> ACCEPTED_SHIFT, planId, segment);
      Plan plan = plans.get(planId);
      if (!plan.isLastSegment(segment)) {
        wheel.addPair(nowMs + plan.textSlots().periodMs(), names, item + 1);
      }
    }
  }
}
