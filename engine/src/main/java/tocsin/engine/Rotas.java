package tocsin.engine;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Lets cells that repeat the same text share one timer, whenever they accepted it.
 *
 * <p>Cells with one period take their turns in an order that never changes. Those of one {@link
 * Plan} with the same slots therefore need only a queue, a {@link Rota}, with a timer for its
 * front. Sending reads the queue in a run and touches no record. A cell may be seated while it has
 * one text and nothing delays it, so the time alone says how far it has come. Its record is brought
 * up to date when it leaves: for a command, or for its last broadcast.
 */
final class Rotas {
  /** Waking a rota costs about as much as this many cells' own timers, so it must serve more. */
  static final int MIN_CELLS = 2;

  /** Periods of fewer slots count as this many, so that a rota's memory is shared widely enough. */
  private static final int MIN_SLOTS_A_PERIOD = 16;

  /** Joining and leaving cost about as much as this many broadcasts save. */
  private static final int MIN_BROADCASTS = 16;

  private static final int SLOTS = 1 << 13;
  private static final int CHUNK_WORDS = 64;

  /**
   * With a slot period more, this is within the wheel's span. A rota with a longer wait wakes in
   * between.
   */
  private static final int LONGEST_SLEEP_MS = 3000;

  private final CellTable cells;
  private final CellTimers timers;
  private final Air air;
  private final Vacated vacated;
  private final int minCells;
  private final TimingWheel wheel = new TimingWheel(SLOTS, CHUNK_WORDS);
  private final Deque<Integer> freeIds = new ArrayDeque<>();
  private final long[] batch = new long[TimingWheel.BATCH];
  private final Prefetch prefetch = new Prefetch();
  private @Nullable Rota[] byId = new Rota[16];
  private int unusedId;

  Rotas(CellTable cells, CellTimers timers, Air air, Vacated vacated, int minCells) {
    this.cells = cells;
    this.timers = timers;
    this.air = air;
    this.vacated = vacated;
    this.minCells = minCells;
  }

  /** Returns a time from {@code fromMs} before which no rota sends, or {@code NEVER}. */
  long nextMs(long fromMs) {
    return wheel.nextOccupied(fromMs);
  }

  /** Sends what is due in a subframe. This comes before any cell joins in it. */
  void fire(long nowMs) {
    for (int count; (count = wheel.poll(nowMs, batch)) > 0; ) {
      // Finding a rota's seats takes two misses, so they get a pass before that over the seats.
      long touched = 0;
      for (int i = 0; i < count; i++) {
        touched += rota((int) batch[i]).capacity();
      }
      for (int i = 0; i < count; i++) {
        touched += rota((int) batch[i]).touch();
      }
      prefetch.keep(touched);
      for (int i = 0; i < count; i++) {
        fire(rota((int) batch[i]), nowMs);
      }
    }
  }

  /** Tries to seat a cell that has just ended a broadcast of its one text. */
  boolean join(int cell, Plan plan, long nowMs) {
    long roundMs =
        Math.max(plan.periodMs(), MIN_SLOTS_A_PERIOD * (long) plan.textSlots().periodMs());
    if (plan.users() < minCells * roundMs || !plan.fitsItsPeriod()) {
      return false;
    }
    long[] words = cells.words(cell, 0);
    int at = cells.entry(cell, 0);
    int broadcast = Entry.broadcasts(words, at);
    long dueMs = plan.dueMs(Entry.acceptedMs(words, at), broadcast);
    boolean behind = dueMs <= nowMs;
    if (behind || plan.hasFewerLeft(broadcast, MIN_BROADCASTS) || vacated.has(cells.names(cell))) {
      return false;
    }
    Rota rota = plan.openRota(nowMs);
    if (rota == null || rota.isFull()) {
      rota = open(plan, nowMs);
      wheel.add(wakeMs(plan, dueMs, nowMs), rota.id());
    }
    if (!rota.join(cells.names(cell), Rota.turn(dueMs, broadcast), plan.rankMs(nowMs, dueMs))) {
      return false;
    }
    cells.seat(cell, rota.id());
    return true;
  }

  /** Gives a cell, if it is seated, its state and a timer of its own. */
  void leave(int cell, long nowMs) {
    if (cells.isSeated(cell)) {
      Rota rota = rota(cells.rota(cell));
      rota.addVacated(1);
      vacated.flip(cells.names(cell));
      unseat(cell, rota.plan(), nowMs, nowMs);
    }
  }

  private void fire(Rota rota, long nowMs) {
    Plan plan = rota.plan();
    while (rota.serve(nowMs, air, vacated)) {
      dismissFirst(rota, nowMs);
      if (rota.size() == 0) {
        close(rota, nowMs);
        return;
      }
    }
    if (plan.lastSegment() > 0) {
      sendEarlierSegments(rota, nowMs);
    }
    wheel.add(wakeMs(plan, nowMs - Rota.lateMs(rota.turn(0), nowMs), nowMs), rota.id());
  }

  private void dismissFirst(Rota rota, long nowMs) {
    long names = rota.names(0);
    if (vacated.has(names)) {
      vacated.flip(names);
      rota.addVacated(-1);
    } else {
      rota.send(0, rota.plan().lastSegment(), nowMs, air);
      unseat(cells.cellOf(CellTable.indexIn(names)), rota.plan(), nowMs, nowMs + 1);
    }
    rota.removeFirst();
  }

  private void sendEarlierSegments(Rota rota, long nowMs) {
    int slotPeriodMs = rota.plan().textSlots().periodMs();
    for (int i = 0; i < rota.size(); i++) {
      int lateMs = Rota.lateMs(rota.turn(i), nowMs);
      if (lateMs < 0) {
        return;
      }
      if (!rota.hasVacated() || !vacated.has(rota.names(i))) {
        rota.send(i, lateMs / slotPeriodMs, nowMs, air);
      }
    }
  }

  private static long wakeMs(Plan plan, long dueMs, long slotMs) {
    long fromMs = Math.max(slotMs + 1, Math.min(dueMs, slotMs + LONGEST_SLEEP_MS));
    return plan.textSlots().firstAfter(slotMs, fromMs);
  }

  /** Counts into a cell's record all that it has sent from its seat before {@code unsentMs}. */
  private void unseat(int cell, Plan plan, long nowMs, long unsentMs) {
    long[] words = cells.words(cell, 0);
    int at = cells.entry(cell, 0);
    Slots slots = plan.textSlots();
    long nextSlotMs = slots.firstFrom(unsentMs, cells.frameOffsetMs(cell));
    long sinceMs = nextSlotMs - slots.periodMs() - Entry.readyMs(words, at);
    if (sinceMs >= 0) {
      int finished = (int) (sinceMs / plan.periodMs());
      int segment = (int) (sinceMs % plan.periodMs()) / slots.periodMs() + 1;
      if (segment > plan.lastSegment()) {
        finished++;
        segment = 0;
      }
      Entry.skip(words, at, finished, plan.periodMs(), segment);
    }
    cells.unseat(cell);
    long fromMs = Math.max(unsentMs, Entry.readyMs(words, at));
    timers.move(cell, slots.firstFrom(fromMs, cells.frameOffsetMs(cell)), nowMs);
  }

  private Rota rota(int id) {
    return Objects.requireNonNull(byId[id]);
  }

  private Rota open(Plan plan, long slotMs) {
    int id = freeIds.isEmpty() ? unusedId++ : freeIds.pop();
    if (id == byId.length) {
      byId = Arrays.copyOf(byId, id * 2);
    }
    Rota rota = new Rota(id, plan);
    byId[id] = rota;
    plan.setOpenRota(slotMs, rota);
    return rota;
  }

  private void close(Rota rota, long slotMs) {
    if (rota.equals(rota.plan().openRota(slotMs))) {
      rota.plan().setOpenRota(slotMs, null);
    }
    byId[rota.id()] = null;
    freeIds.push(rota.id());
  }
}
