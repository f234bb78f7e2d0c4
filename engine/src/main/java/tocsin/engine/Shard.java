package tocsin.engine;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import tocsin.rrc.Sib1;

/**
 * The scheduler for some whole eNBs: commands go in, time is advanced, transmissions come out.
 *
 * <p>A shard never reads a clock. Its time counts subframes from 0, and {@link #nowMs()} is the
 * first one not yet sent. Commands apply at that time, before its transmissions. Each cell's next
 * transmission waits on a hashed timing wheel, so a transmission costs O(1), allocates nothing, and
 * idle time is skipped.
 *
 * <p><b>Threading.</b> Not thread-safe: one thread at a time drives a shard, and the tap is called
 * on that thread. {@link Engine} runs shards on threads of their own.
 *
 * <p><b>Exceptions.</b> If the tap throws a {@link RuntimeException}, the call that led to it does
 * all its work and then throws the first such exception. The shard stays usable.
 *
 * <p>An eNB's {@link Release} decides here only how it sends a primary notification. Refusing what
 * an older release cannot decode is the business of S1AP.
 */
public final class Shard {
  /** What {@link #kill} returns for a cell that is not sending the warning. */
  public static final int NOT_ONGOING = -1;

  /** The latest time that a shard can reach: about 34 years. */
  public static final long MAX_TIME_MS = 1L << 40;

  private final Network network;
  private final CellTable cells;
  private final CellTimers timers;
  private final Cohorts cohorts;
  private final Rotas rotas;
  private final Air air;
  private final Scheduler scheduler;
  private final Procedures procedures;
  private long nowMs;

  Shard(Network network, int firstCell, int endCell, Tap tap, int minBucketCells) {
    this.network = network;
    Plans plans = new Plans();
    cells = new CellTable(network, firstCell, endCell);
    timers = new CellTimers(cells);
    air = new Air(network, cells, plans, tap);
    rotas = new Rotas(cells, plans, timers, air, minBucketCells);
    cohorts = new Cohorts(cells, plans, timers);
    scheduler = new Scheduler(cells, plans, timers, cohorts, rotas, air);
    procedures = new Procedures(network, cells, plans, timers, scheduler, air);
  }

  /** Returns a shard of a whole network, at time 0. */
  public static Shard of(Network network, Tap tap) {
    return new Shard(network, 0, network.cellCount(), tap, Rotas.MIN_BUCKET_CELLS);
  }

  /** Returns the network that this shard's cells are part of. */
  public Network network() {
    return network;
  }

  /** Returns whether a cell belongs to this shard. */
  public boolean owns(int cellIndex) {
    return cells.has(cellIndex);
  }

  /** Returns the first subframe that has not been sent. */
  public long nowMs() {
    return nowMs;
  }

  /** Returns a time before which nothing is sent unless a command comes; may be Long.MAX_VALUE. */
  public long idleUntilMs() {
    return nextMs(nowMs);
  }

  /** Sends every subframe before {@code timeMs}. A time that has passed changes nothing. */
  public void advanceTo(long timeMs) {
    if (timeMs <= nowMs) {
      return;
    }
    Ranges.check("The time in ms", timeMs, 0, MAX_TIME_MS);
    for (long next = nextMs(nowMs); next < timeMs; next = nextMs(next + 1)) {
      scheduler.fire(next);
    }
    nowMs = timeMs;
    air.advance(timeMs);
    air.rethrow();
  }

  /**
   * Applies a Write-Replace Warning Request to one cell.
   *
   * @return whether the cell counts as completed: it took the warning, or was already sending it
   */
  public boolean writeReplace(int cellIndex, Warning warning) {
    boolean completed = procedures.writeReplace(cell(cellIndex), warning, nowMs);
    air.rethrow();
    return completed;
  }

  /**
   * Ends a warning in one cell.
   *
   * @return the Number of Broadcasts for the Kill Response, or {@link #NOT_ONGOING}
   */
  public int kill(int cellIndex, int messageId, int serial) {
    int broadcasts = procedures.kill(cell(cellIndex), messageId, serial, nowMs);
    air.rethrow();
    return broadcasts;
  }

  /** Ends every warning in one cell, and returns whether it had any. */
  public boolean killAll(int cellIndex) {
    boolean any = procedures.killAll(cell(cellIndex), nowMs);
    air.rethrow();
    return any;
  }

  /** Discards a cell's warnings, and makes it refuse new ones until it restarts. */
  public void fail(int cellIndex) {
    procedures.failOrRestart(cell(cellIndex), true, nowMs);
    air.rethrow();
  }

  /** Discards a cell's warnings, and makes it work again if it had failed. */
  public void restart(int cellIndex) {
    procedures.failOrRestart(cell(cellIndex), false, nowMs);
    air.rethrow();
  }

  /**
   * Returns what a cell sends at {@link #nowMs()}, unless a command comes first. It changes
   * nothing: advancing sends the same to the tap. The result is immutable.
   */
  public Subframe peek(int cellIndex) {
    int cell = cell(cellIndex);
    Radio radio = network.radio(cellIndex);
    long cellTimeMs = nowMs + cells.frameOffsetMs(cell);
    Sib sib = null;
    Octets pdu = null;
    int i = scheduler.primaryAt(cell, nowMs);
    if (i != Scheduler.NONE) {
      sib = Sib.SIB10;
      pdu = scheduler.plan(cell, i).primaryPdu();
    } else if ((i = scheduler.textAt(cell, nowMs)) != Scheduler.NONE) {
      Plan plan = scheduler.plan(cell, i);
      sib = plan.textSib();
      pdu = plan.segmentPdu(Entry.segment(cells.words(cell, i), cells.entry(cell, i)));
    }
    return new Subframe(
        Subframe.sfnAt(cellTimeMs),
        Subframe.numberAt(cellTimeMs),
        sib,
        pdu,
        radio.isPagingOccasion(cellTimeMs) ? pagingFlags(cell) : Set.of(),
        schedulingInfo(radio, cells.listed(cell)));
  }

  private long nextMs(long fromMs) {
    return Math.min(timers.nextMs(fromMs), rotas.nextMs(fromMs));
  }

  /** Finds a cell, and makes sure that its state is its own. */
  private int cell(int cellIndex) {
    int cell = cells.cellOf(cellIndex);
    cohorts.dissolve(cells.leader(cell), nowMs);
    rotas.leave(cell, nowMs);
    return cell;
  }

  private Set<Indication> pagingFlags(int cell) {
    Set<Indication> flags = EnumSet.allOf(Indication.class);
    flags.removeIf(flag -> cells.pagedUntilMs(cell, flag) <= nowMs);
    for (int i = 0; i < cells.warnings(cell); i++) {
      if (scheduler.nextPageMs(cell, i, nowMs) == nowMs) {
        flags.add(scheduler.plan(cell, i).textIndication());
      }
    }
    return Set.copyOf(flags);
  }

  private static List<Subframe.SchedulingInfo> schedulingInfo(Radio radio, int listed) {
    List<Subframe.SchedulingInfo> entries = new ArrayList<>();
    List<Sib1.SchedulingInfo> all = Sib1.schedulingInfoList(radio, SibSets.of(listed));
    for (Sib1.SchedulingInfo entry : all.subList(radio.otherSiMessages(), all.size())) {
      Sib sib = SibSets.of(listed).stream().filter(entry::carries).findAny().orElse(null);
      entries.add(new Subframe.SchedulingInfo(entry.periodMs(), sib));
    }
    return List.copyOf(entries);
  }
}
