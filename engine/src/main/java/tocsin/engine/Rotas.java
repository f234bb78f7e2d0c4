package tocsin.engine;

import java.util.ArrayList;
import java.util.List;

/**
 * Gives the cells that only repeat a widespread text a seat in its {@link Rota}, in place of a
 * timer.
 *
 * <p>Sending from a seat reads memory in runs, and touches no record. Nothing delays the cell's one
 * text, so the time alone says how far it has come. Its record is brought up to date when it
 * leaves: for a command, or for its last broadcast.
 */
final class Rotas {
  /** With fewer of a plan's cells to a bucket, the buckets would cost too much time and memory. */
  static final int MIN_BUCKET_CELLS = 16;

  /** In place of that least number: no cell is ever seated. */
  static final int NO_SEATS = Integer.MAX_VALUE;

  /**
   * A short period counts as this many buckets, as the records of fewer cells stay in the cache.
   */
  private static final int MIN_BUCKETS = 256;

  /** Joining and leaving cost about as much as this many broadcasts save. */
  private static final int MIN_BROADCASTS = 32;

  private final CellTable cells;
  private final Plans plans;
  private final CellTimers timers;
  private final Vacated vacated;
  private final Dealt dealt;
  private final int minBucketCells;
  private final List<Rota> rotas = new ArrayList<>();
  private final Dealt.Leaving leaving = this::leaveForLastBroadcast;
  private long nextDealMs = TimingWheel.NEVER;
  private int joinedSinceTrim;

  Rotas(CellTable cells, Plans plans, CellTimers timers, Air air, int minBucketCells) {
    this.cells = cells;
    this.plans = plans;
    this.timers = timers;
    this.minBucketCells = minBucketCells;
    vacated = new Vacated(cells.firstIndex(), cells.size());
    dealt = new Dealt(plans, air, vacated);
  }

  /** Returns a time from {@code fromMs} before which no seated cell sends, or {@code NEVER}. */
  long nextMs(long fromMs) {
    return Math.min(nextDealMs, dealt.nextMs(fromMs));
  }

  /** Sends what is due in a subframe. Cells that leave may get a timer for that same subframe. */
  void fire(long nowMs) {
    if (nowMs == nextDealMs) {
      deal(nowMs);
    }
    dealt.fire(nowMs, leaving);
  }

  /** Tries to seat a cell that has just ended a broadcast of its one text. */
  boolean join(int cell, Plan plan, long nowMs) {
    Rota rota = plan.rota();
    if (rota == null && !isWorthARota(plan)) {
      return false;
    }
    long[] words = cells.words(cell, 0);
    int at = cells.entry(cell, 0);
    long acceptedMs = Entry.acceptedMs(words, at);
    int broadcast = Entry.broadcasts(words, at);
    // A cell that other texts have delayed may be due again before its bucket next comes round.
    if (plan.dueMs(acceptedMs, broadcast) < nextBucketMs(nowMs)
        || plan.hasFewerLeft(broadcast, MIN_BROADCASTS)
        || plan.id() >= Dealt.LEAVING
        || vacated.has(cells.names(cell))) {
      return false;
    }
    if (rota == null) {
      rota = new Rota(plan);
      rotas.add(rota);
      plan.setRota(rota);
      nextDealMs = nextBucketMs(nowMs);
    }
    boolean seated = rota.join(cells.names(cell), acceptedMs, nowMs);
    cells.setSeated(cell, seated);
    joinedSinceTrim += seated ? 1 : 0;
    return seated;
  }

  /** Gives a cell, if it is seated, its state and a timer of its own. */
  void leave(int cell, long nowMs) {
    if (cells.isSeated(cell)) {
      vacated.add(cells.names(cell));
      unseat(cell, nowMs);
    }
  }

  private boolean isWorthARota(Plan plan) {
    // A broadcast must be over well before the next is dealt, so that little is dealt at any time.
    return plan.users() >= (long) minBucketCells * Math.max(Rota.bucketCount(plan), MIN_BUCKETS)
        && 2L * plan.segments() * plan.textSlots().periodMs() <= plan.periodMs();
  }

  private void deal(long nowMs) {
    // Seats are not to come on top of the timers that they replace.
    if (joinedSinceTrim > cells.size() / 16) {
      joinedSinceTrim = 0;
      timers.trim();
    }
    for (int i = rotas.size() - 1; i >= 0; i--) {
      Rota rota = rotas.get(i);
      rota.deal(nowMs, dealt, vacated);
      if (rota.isEmpty()) {
        rota.plan().setRota(null);
        rotas.remove(i);
      }
    }
    nextDealMs = rotas.isEmpty() ? TimingWheel.NEVER : nextBucketMs(nowMs);
  }

  private static long nextBucketMs(long afterMs) {
    return (afterMs / Rota.BUCKET_MS + 1) * Rota.BUCKET_MS;
  }

  private void leaveForLastBroadcast(long names, long nowMs) {
    unseat(cells.cellOf(CellTable.indexIn(names)), nowMs);
  }

  /** Counts into a cell's record all that it has sent from its seat, and sets its timer. */
  private void unseat(int cell, long nowMs) {
    long[] words = cells.words(cell, 0);
    int at = cells.entry(cell, 0);
    Plan plan = plans.get(Entry.planId(words, at));
    Slots slots = plan.textSlots();
    long lastSlotMs = slots.firstFrom(nowMs, cells.frameOffsetMs(cell)) - slots.periodMs();
    long sinceMs = lastSlotMs - Entry.readyMs(words, at);
    if (sinceMs >= 0) {
      int finished = (int) (sinceMs / plan.periodMs());
      int segment = (int) (sinceMs % plan.periodMs()) / slots.periodMs() + 1;
      if (segment >= plan.segments()) {
        finished++;
        segment = 0;
      }
      Entry.skip(words, at, finished, plan.periodMs(), segment);
    }
    cells.setSeated(cell, false);
    timers.move(
        cell, slots.firstAfter(lastSlotMs, Math.max(nowMs, Entry.readyMs(words, at))), nowMs);
  }
}
