package tocsin.engine;

import java.util.Arrays;

/**
 * The cells that repeat one {@link Plan}'s text, on a wheel that turns once in the text's period.
 *
 * <p>A cell is due at the same point of every turn, so its seat stays in one bucket for good. The
 * wheel has a bucket for each 100 ms. When a bucket's time begins, its cells are dealt out to the
 * {@link Dealt} wheel, each to the subframe of its own slot.
 *
 * <p>A seat is two longs: the cell's {@linkplain CellTable#names names}, and its times. Those are,
 * from the top: when it accepted the text (41 bits), how long it would wait for a slot in a bucket
 * that began at time 0 (16), and where in the bucket it is due (7).
 */
final class Rota {
  /** It divides every period, as those are whole seconds. */
  static final int BUCKET_MS = 100;

  /** Bounds the work of dealing, which falls into one subframe, and the memory of what is dealt. */
  private static final int MAX_BUCKET_SEATS = 1 << 17;

  private static final int SEAT = 2;
  private static final int ACCEPTED_SHIFT = 23;
  private static final int PHASE_SHIFT = 7;
  private static final long[] EMPTY = {};

  private final Plan plan;
  private final long[][] buckets;
  private final int[] usedWords;
  private int seats;

  Rota(Plan plan) {
    this.plan = plan;
    buckets = new long[bucketCount(plan)][];
    Arrays.fill(buckets, EMPTY);
    usedWords = new int[buckets.length];
  }

  static int bucketCount(Plan plan) {
    return (int) (plan.periodMs() / BUCKET_MS);
  }

  Plan plan() {
    return plan;
  }

  boolean isEmpty() {
    return seats == 0;
  }

  /** Seats a cell that has a slot at {@code slotMs}, unless its bucket is full. */
  boolean join(long names, long acceptedMs, long slotMs) {
    long dueMs = plan.dueMs(acceptedMs, 0);
    int bucket = bucketAt(dueMs);
    int at = usedWords[bucket];
    if (at == MAX_BUCKET_SEATS * SEAT) {
      return false;
    }
    if (at == buckets[bucket].length) {
      resize(bucket);
    }
    long phaseMs = (slotMs - dueMs % BUCKET_MS) % plan.textSlots().periodMs();
    buckets[bucket][at] = names;
    buckets[bucket][at + 1] =
        acceptedMs << ACCEPTED_SHIFT | phaseMs << PHASE_SHIFT | dueMs % BUCKET_MS;
    usedWords[bucket] += SEAT;
    seats++;
    return true;
  }

  /**
   * Deals out the bucket that begins now. It removes the seats of cells that have left, and of
   * those that have come to their last broadcast.
   */
  void deal(long nowMs, Dealt dealt, Vacated vacated) {
    int bucket = bucketAt(nowMs);
    long[] words = buckets[bucket];
    int end = usedWords[bucket];
    int slotPeriodMs = plan.textSlots().periodMs();
    int nowPhaseMs = (int) (nowMs % slotPeriodMs);
    long endingBeforeMs = plan.acceptedIfLastDueAt(nowMs + BUCKET_MS);
    int planId = plan.id();
    for (int at = 0; at < end; ) {
      long names = words[at];
      long times = words[at + 1];
      if (!vacated.remove(names)) {
        int lateMs = (char) (times >> PHASE_SHIFT) - nowPhaseMs;
        lateMs += lateMs >> 31 & slotPeriodMs; // A branch would be mispredicted half the time.
        long slotMs = nowMs + (times & (1 << PHASE_SHIFT) - 1) + lateMs;
        long acceptedMs = times >>> ACCEPTED_SHIFT;
        if (acceptedMs >= endingBeforeMs) {
          dealt.add(slotMs, names, acceptedMs, planId);
          at += SEAT;
          continue;
        }
        dealt.addLeaving(slotMs, names);
      }
      end -= SEAT;
      System.arraycopy(words, end, words, at, SEAT);
    }
    seats -= (usedWords[bucket] - end) / SEAT;
    usedWords[bucket] = end;
    if (roomFor(end) < words.length / 2) {
      resize(bucket);
    }
  }

  private int bucketAt(long timeMs) {
    return (int) (timeMs / BUCKET_MS % buckets.length);
  }

  private void resize(int bucket) {
    buckets[bucket] = Arrays.copyOf(buckets[bucket], roomFor(usedWords[bucket]));
  }

  private static int roomFor(int words) {
    int count = words / SEAT;
    return Math.min(count + count / 8 + 2, MAX_BUCKET_SEATS) * SEAT;
  }
}
