package tocsin.engine.cells;

/**
 * One ongoing warning in one cell: an entry of three longs at an offset of an array.
 *
 * <p>The first long is a key that orders a cell's texts by who sends next: the time when the text
 * became ready, then its rank in order of acceptance. A broadcast under way keeps its key, and
 * every text that becomes ready later has a greater one, so broadcasts never interleave (TS 36.331
 * 5.2.1.5).
 */
public final class ActiveWarning {
  public static final int WORDS = 3;

  private static final int KEY = 0;
  private static final int ACCEPTED = 1;
  private static final int PROGRESS = 2;

  // KEY, from the top: no text left (1 bit), ready time (42), rank (6), segment (6), the start
  // of the ring in a TextQueue (6), flags (2).
  private static final int SIX_BITS = 63;
  private static final long NO_TEXT = 1L << 62;
  private static final int READY_SHIFT = 20;
  private static final int RANK_SHIFT = 14;
  private static final int SEGMENT_SHIFT = 8;
  private static final int RING_SHIFT = 2;
  private static final long RING_START = SIX_BITS << RING_SHIFT;
  private static final long PRIMARY = 1;
  private static final long PRIMARY_SENT = 2;
  private static final long KEPT_BETWEEN_BROADCASTS =
      (long) SIX_BITS << RANK_SHIFT | RING_START | PRIMARY | PRIMARY_SENT;

  // PROGRESS, from the top: the plan's id (32 bits), finished broadcasts (32).
  private static final int PLAN_SHIFT = 32;

  private ActiveWarning() {}

  public static void init(long[] words, int at, int planId, int rank, long nowMs) {
    words[at + KEY] = NO_TEXT | (long) rank << RANK_SHIFT;
    words[at + ACCEPTED] = nowMs;
    words[at + PROGRESS] = (long) planId << PLAN_SHIFT;
  }

  public static void addText(long[] words, int at, long readyMs) {
    words[at + KEY] = (words[at + KEY] & KEPT_BETWEEN_BROADCASTS) | readyMs << READY_SHIFT;
  }

  public static void addPrimary(long[] words, int at) {
    words[at + KEY] |= PRIMARY;
  }

  static void swap(long[] words, int at, long[] otherWords, int otherAt) {
    for (int i = 0; i < WORDS; i++) {
      long word = words[at + i];
      words[at + i] = otherWords[otherAt + i];
      otherWords[otherAt + i] = word;
    }
  }

  static boolean areEqual(long[] words, int at, long[] otherWords, int otherAt) {
    return words[at + KEY] == otherWords[otherAt + KEY]
        && words[at + ACCEPTED] == otherWords[otherAt + ACCEPTED]
        && words[at + PROGRESS] == otherWords[otherAt + PROGRESS];
  }

  static void copy(long[] fromWords, int from, long[] toWords, int to) {
    for (int i = 0; i < WORDS; i++) {
      toWords[to + i] = fromWords[from + i];
    }
  }

  public static long key(long[] words, int at) {
    return words[at + KEY];
  }

  static int ringStart(long[] words, int at) {
    return (int) (words[at + KEY] >> RING_SHIFT) & SIX_BITS;
  }

  static void setRingStart(long[] words, int at, int start) {
    words[at + KEY] = (words[at + KEY] & ~RING_START) | start << RING_SHIFT;
  }

  public static int planId(long[] words, int at) {
    return (int) (words[at + PROGRESS] >> PLAN_SHIFT);
  }

  public static long acceptedMs(long[] words, int at) {
    return words[at + ACCEPTED];
  }

  /** Returns how many broadcasts are finished, which is also the number of the next. */
  public static int broadcasts(long[] words, int at) {
    return (int) words[at + PROGRESS];
  }

  public static int rank(long[] words, int at) {
    return (int) (words[at + KEY] >> RANK_SHIFT) & SIX_BITS;
  }

  /** Lowers the rank by one, after an older warning has ended. */
  public static void promote(long[] words, int at) {
    words[at + KEY] -= 1L << RANK_SHIFT;
  }

  public static boolean hasTextLeft(long[] words, int at) {
    return (words[at + KEY] & NO_TEXT) == 0;
  }

  public static long readyMs(long[] words, int at) {
    return words[at + KEY] >> READY_SHIFT;
  }

  public static int segment(long[] words, int at) {
    return (int) (words[at + KEY] >> SEGMENT_SHIFT) & SIX_BITS;
  }

  public static void nextSegment(long[] words, int at) {
    words[at + KEY] += 1L << SEGMENT_SHIFT;
  }

  public static void nextBroadcast(long[] words, int at, long readyMs) {
    addText(words, at, readyMs);
    words[at + PROGRESS]++;
  }

  /** Moves a text that is about to begin a broadcast on by whole broadcasts, then by segments. */
  public static void skip(long[] words, int at, int broadcasts, long periodMs, int segments) {
    words[at + KEY] +=
        ((broadcasts * periodMs) << READY_SHIFT) + ((long) segments << SEGMENT_SHIFT);
    words[at + PROGRESS] += broadcasts;
  }

  public static void finishText(long[] words, int at) {
    words[at + KEY] |= NO_TEXT;
    words[at + PROGRESS]++;
  }

  public static boolean hasPrimaryLeft(long[] words, int at) {
    return (words[at + KEY] & PRIMARY) != 0;
  }

  public static void endPrimary(long[] words, int at) {
    words[at + KEY] &= ~PRIMARY;
  }

  public static boolean primarySent(long[] words, int at) {
    return (words[at + KEY] & PRIMARY_SENT) != 0;
  }

  public static void markPrimarySent(long[] words, int at) {
    words[at + KEY] |= PRIMARY_SENT;
  }

  public static boolean isOngoing(long[] words, int at) {
    return hasTextLeft(words, at) || hasPrimaryLeft(words, at);
  }
}
