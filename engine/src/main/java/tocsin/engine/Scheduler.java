package tocsin.engine;

/**
 * Decides what each cell sends when its timer fires, and when it must wake next.
 *
 * <p>A cell's timer is set to exactly its next transmission or paging span. The three SIBs have
 * windows of their own, so a cell sends at most one SI message in a subframe.
 */
final class Scheduler {
  static final int NONE = -1;

  private final CellTable cells;
  private final Plans plans;
  private final CellTimers timers;
  private final Air air;
  private final int[] batch = new int[8 * TimingWheel.CHUNK_IDS];

  Scheduler(CellTable cells, Plans plans, CellTimers timers, Air air) {
    this.cells = cells;
    this.plans = plans;
    this.timers = timers;
    this.air = air;
  }

  /** Sends everything that is due in one subframe. */
  void fire(long nowMs) {
    for (int count; (count = timers.poll(nowMs, batch)) > 0; ) {
      fireBatch(keepDue(count, nowMs), nowMs);
    }
  }

  /**
   * Drops the cells whose timers have moved. As a pass of its own with little else to do, it also
   * lets the processor overlap the cache misses of many cells.
   */
  private int keepDue(int count, long nowMs) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int cell = batch[i];
      if (cells.wakeMs(cell) == nowMs) {
        batch[kept++] = cell;
      }
    }
    return kept;
  }

  private void fireBatch(int count, long nowMs) {
    for (int i = 0; i < count; i++) {
      int cell = batch[i];
      // A timer that moved away and back is in the batch twice.
      if (cells.wakeMs(cell) == nowMs) {
        long wakeMs = cells.isPlain(cell) ? firePlain(cell, nowMs) : fireMixed(cell, nowMs);
        timers.rearm(cell, wakeMs, nowMs);
      }
    }
  }

  /** The usual case, which touches only the cell's record until a broadcast ends. */
  private long firePlain(int cell, long nowMs) {
    long[] words = cells.words(cell, 0);
    int at = cells.entry(cell, 0);
    Plan plan = plans.get(Entry.planId(words, at));
    if (!sendSegment(cell, words, at, plan, nowMs)) {
      return nowMs + plan.textSlots().periodMs();
    }
    if (!Entry.hasTextLeft(words, at)) {
      remove(cell, 0);
      return settle(cell, nowMs, nowMs + 1);
    }
    if (cells.warnings(cell) > 1) {
      moveNextToFront(cell);
    }
    long fromMs = Math.max(Entry.readyMs(words, at), nowMs + 1);
    return plan.textSlots().firstFrom(fromMs, cells.frameOffsetMs(cell));
  }

  private long fireMixed(int cell, long nowMs) {
    for (int i = 0; i < cells.warnings(cell); i++) {
      if (nextPageMs(cell, i, nowMs) == nowMs) {
        air.page(nowMs, cell, plan(cell, i).textIndication(), plan(cell, i).radio());
      }
    }
    int i = primaryAt(cell, nowMs);
    if (i != NONE) {
      sendPrimary(cell, cells.words(cell, i), cells.entry(cell, i), plan(cell, i), nowMs);
    } else if ((i = textAt(cell, nowMs)) != NONE) {
      sendSegment(cell, cells.words(cell, i), cells.entry(cell, i), plan(cell, i), nowMs);
    }
    if (i != NONE && !Entry.isOngoing(cells.words(cell, i), cells.entry(cell, i))) {
      remove(cell, i);
    }
    return settle(cell, nowMs, nowMs + 1);
  }

  private void sendPrimary(int cell, long[] words, int at, Plan plan, long nowMs) {
    air.transmit(nowMs, cell, words, at, true);
    Entry.markPrimarySent(words, at);
    if (plan.isLastPrimary(Entry.acceptedMs(words, at), nowMs)) {
      Entry.endPrimary(words, at);
    }
  }

  /** Returns whether the segment ended its broadcast. */
  private boolean sendSegment(int cell, long[] words, int at, Plan plan, long nowMs) {
    air.transmit(nowMs, cell, words, at, false);
    if (!plan.isLastSegment(Entry.segment(words, at))) {
      Entry.nextSegment(words, at);
      return false;
    }
    int broadcast = Entry.broadcasts(words, at);
    if (plan.isLastBroadcast(broadcast)) {
      Entry.finishText(words, at);
    } else {
      long dueMs = plan.dueMs(Entry.acceptedMs(words, at), broadcast + 1L);
      Entry.nextBroadcast(words, at, Math.max(dueMs, nowMs + 1));
    }
    return true;
  }

  /** Returns the entry whose SIB10 goes out in a subframe, or {@link #NONE}. */
  int primaryAt(int cell, long timeMs) {
    for (int i = 0; i < cells.warnings(cell); i++) {
      if (nextPrimaryMs(cell, i, timeMs) == timeMs) {
        return i;
      }
    }
    return NONE;
  }

  /** Returns the entry whose segment goes out in a subframe, or {@link #NONE}. */
  int textAt(int cell, long timeMs) {
    int first = NONE;
    long firstKey = Long.MAX_VALUE;
    for (int i = 0; i < cells.warnings(cell); i++) {
      long key = Entry.key(cells.words(cell, i), cells.entry(cell, i));
      if (key < firstKey && nextSegmentMs(cell, i, timeMs) == timeMs) {
        first = i;
        firstKey = key;
      }
    }
    return first;
  }

  /**
   * Brings a cell's SIB1 and its order of entries up to date after any change.
   *
   * @return when the cell must next wake, from {@code fromMs}
   */
  long settle(int cell, long nowMs, long fromMs) {
    long wakeMs = TimingWheel.NEVER;
    int listed = 0;
    boolean pagesAgain = false;
    for (int i = 0; i < cells.warnings(cell); i++) {
      long[] words = cells.words(cell, i);
      int at = cells.entry(cell, i);
      if (Entry.hasPrimaryLeft(words, at)) {
        listed |= SibSets.mask(Sib.SIB10);
        wakeMs = Math.min(wakeMs, nextPrimaryMs(cell, i, fromMs));
      }
      if (Entry.hasTextLeft(words, at)) {
        Plan plan = plan(cell, i);
        listed |= SibSets.mask(plan.textSib());
        pagesAgain |= plan.pagesAgain();
        wakeMs = Math.min(wakeMs, nextSegmentMs(cell, i, fromMs));
        wakeMs = Math.min(wakeMs, nextPageMs(cell, i, fromMs));
      }
    }
    boolean plain =
        !pagesAgain && (listed == SibSets.mask(Sib.SIB11) || listed == SibSets.mask(Sib.SIB12));
    if (plain && cells.warnings(cell) > 1) {
      moveNextToFront(cell);
    }
    if (listed != cells.listed(cell)) {
      air.schedule(nowMs, cell, listed);
    }
    cells.setSchedule(cell, listed, plain);
    return wakeMs;
  }

  /** Removes an entry, and closes the gap in the ranks of the others. */
  void remove(int cell, int i) {
    int rank = Entry.rank(cells.words(cell, i), cells.entry(cell, i));
    plans.release(plan(cell, i));
    cells.removeEntry(cell, i);
    for (int j = 0; j < cells.warnings(cell); j++) {
      if (Entry.rank(cells.words(cell, j), cells.entry(cell, j)) > rank) {
        Entry.promote(cells.words(cell, j), cells.entry(cell, j));
      }
    }
  }

  Plan plan(int cell, int i) {
    return plans.get(Entry.planId(cells.words(cell, i), cells.entry(cell, i)));
  }

  long nextPageMs(int cell, int i, long fromMs) {
    long acceptedMs = Entry.acceptedMs(cells.words(cell, i), cells.entry(cell, i));
    return plan(cell, i).nextPageMs(acceptedMs, fromMs);
  }

  private long nextPrimaryMs(int cell, int i, long fromMs) {
    long[] words = cells.words(cell, i);
    int at = cells.entry(cell, i);
    if (!Entry.hasPrimaryLeft(words, at)) {
      return TimingWheel.NEVER;
    }
    return plan(cell, i)
        .nextPrimaryMs(Entry.acceptedMs(words, at), fromMs, cells.frameOffsetMs(cell));
  }

  /** Returns the first slot that an entry's text could have, if no other were waiting. */
  private long nextSegmentMs(int cell, int i, long fromMs) {
    long[] words = cells.words(cell, i);
    int at = cells.entry(cell, i);
    if (!Entry.hasTextLeft(words, at)) {
      return TimingWheel.NEVER;
    }
    return plan(cell, i)
        .textSlots()
        .firstFrom(Math.max(fromMs, Entry.readyMs(words, at)), cells.frameOffsetMs(cell));
  }

  private void moveNextToFront(int cell) {
    long[] block = cells.words(cell, 1);
    int start = cells.entry(cell, 1);
    int end = start + (cells.warnings(cell) - 1) * Entry.WORDS;
    long firstKey = Entry.key(cells.words(cell, 0), cells.entry(cell, 0));
    int first = NONE;
    for (int at = start; at < end; at += Entry.WORDS) {
      if (Entry.key(block, at) < firstKey) {
        firstKey = Entry.key(block, at);
        first = at;
      }
    }
    if (first != NONE) {
      Entry.swap(cells.words(cell, 0), cells.entry(cell, 0), block, first);
    }
  }
}
