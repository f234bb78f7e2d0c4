package tocsin.taps.air;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tocsin.engine.Indication;
import tocsin.engine.Network;
import tocsin.engine.Octets;
import tocsin.engine.Radio;
import tocsin.engine.Sib;
import tocsin.engine.Tap;
import tocsin.engine.Transmission;
import tocsin.engine.encoding.rrc.Paging;
import tocsin.engine.encoding.rrc.Sib1;
import tocsin.taps.air.Frame.Channel;

/**
 * Turns a shard's events into the RRC messages that cells send: each SI message, a changed SIB1 at
 * the start of its next 80 ms period, and a Paging message in each paging occasion while a flag is
 * set. Where ETWS and CMAS paging overlap, one message has both flags.
 *
 * <p>Frames come in order of time, then of cell index, then SIB1, SI message, paging. A subframe's
 * frames come once a later event or {@link #onAdvance} shows that it is complete.
 *
 * <p>A cell's next frame is scheduled on a timing wheel with a slot for each subframe, so the cost
 * is per frame, and idle time costs nothing. Only cells with something to send have state. Not
 * thread-safe.
 */
public final class FrameExpander implements Tap {
  // Longer than the longest wait for a paging occasion, 320 ms with nB = T/32.
  private static final int WHEEL_MS = 512;

  private static final class BusyCell {
    long etwsUntilMs;
    long cmasUntilMs;
    @Nullable PagingOccasions pagingOccasions;
    // What SIB1 is to list, and what the last SIB1 that was sent did list.
    Set<Sib> listed = Set.of();
    Set<Sib> announced = Set.of();
    @Nullable Octets systemInformation;
  }

  private final Network network;
  private final Consumer<Frame> frames;
  private final @Nullable BusyCell[] busy;
  private final int[][] wheel = new int[WHEEL_MS][0];
  private final int[] slotSizes = new int[WHEEL_MS];
  private final Map<Object, PagingOccasions> pagingOccasions = new HashMap<>();
  private long waiting;
  private long nowMs;

  /** Sends the frames of a network's cells to a consumer. */
  public FrameExpander(Network network, Consumer<Frame> frames) {
    this.network = network;
    this.frames = frames;
    this.busy = new BusyCell[network.cellCount()];
  }

  @Override
  public void onTransmission(Transmission transmission) {
    wakeNow(transmission.timeMs(), transmission.cellIndex()).systemInformation = transmission.pdu();
  }

  /** Takes an event from an {@link AirEventQueue}. A stop causes no frame, and is ignored. */
  public void accept(AirEvent event) {
    if (event instanceof AirEvent.SibSent sent) {
      wakeNow(sent.timeMs(), sent.cellIndex()).systemInformation = sent.pdu();
    } else if (event instanceof AirEvent.PagingStarted paging) {
      onPaging(paging.timeMs(), paging.cellIndex(), paging.indication(), paging.untilMs());
    } else if (event instanceof AirEvent.SchedulingChanged change) {
      onScheduling(change.timeMs(), change.cellIndex(), change.listed());
    }
  }

  @Override
  public void onPaging(long timeMs, int cellIndex, Indication indication, long untilMs) {
    BusyCell cell = wakeNow(timeMs, cellIndex);
    Radio radio = network.radio(cellIndex);
    cell.pagingOccasions =
        pagingOccasions.computeIfAbsent(
            PagingOccasions.key(radio), key -> new PagingOccasions(radio));
    if (indication == Indication.ETWS) {
      cell.etwsUntilMs = Math.max(cell.etwsUntilMs, untilMs);
    } else {
      cell.cmasUntilMs = Math.max(cell.cmasUntilMs, untilMs);
    }
  }

  @Override
  public void onScheduling(long timeMs, int cellIndex, Set<Sib> listed) {
    wakeNow(timeMs, cellIndex).listed = listed;
  }

  @Override
  public void onAdvance(long timeMs) {
    for (; nowMs < timeMs && waiting > 0; nowMs++) {
      int slot = (int) (nowMs % WHEEL_MS);
      int[] cells = wheel[slot];
      int count = slotSizes[slot];
      slotSizes[slot] = 0;
      waiting -= count;
      Arrays.sort(cells, 0, count);
      for (int i = 0; i < count; i++) {
        if (i == 0 || cells[i] != cells[i - 1]) {
          send(cells[i]);
        }
      }
    }
    nowMs = Math.max(nowMs, timeMs);
  }

  private BusyCell wakeNow(long timeMs, int cellIndex) {
    onAdvance(timeMs);
    wake(nowMs, cellIndex);
    BusyCell cell = busy[cellIndex];
    if (cell == null) {
      cell = new BusyCell();
      busy[cellIndex] = cell;
    }
    return cell;
  }

  private void wake(long timeMs, int cellIndex) {
    int slot = (int) (timeMs % WHEEL_MS);
    if (slotSizes[slot] == wheel[slot].length) {
      wheel[slot] = Arrays.copyOf(wheel[slot], Math.max(8, slotSizes[slot] * 2));
    }
    wheel[slot][slotSizes[slot]++] = cellIndex;
    waiting++;
  }

  private void send(int cellIndex) {
    BusyCell cell = busy[cellIndex];
    if (cell == null) {
      return;
    }
    long cellTimeMs = nowMs + network.frameOffsetMs(cellIndex);
    if (!cell.listed.equals(cell.announced)) {
      announce(cellIndex, cell, cellTimeMs);
    }
    if (cell.systemInformation != null) {
      frames.accept(
          new Frame(nowMs, cellIndex, cellTimeMs, Channel.BCCH_DL_SCH, cell.systemInformation));
      cell.systemInformation = null;
    }
    if (!page(cellIndex, cell, cellTimeMs) && cell.listed.isEmpty() && cell.announced.isEmpty()) {
      busy[cellIndex] = null;
    }
  }

  private void announce(int cellIndex, BusyCell cell, long cellTimeMs) {
    int waitMs = Sib1.msUntilPeriodBegins(cellTimeMs);
    if (waitMs > 0) {
      wake(nowMs + waitMs, cellIndex);
      return;
    }
    cell.announced = cell.listed;
    Sib1 sib1 =
        Sib1.of(
            network.ecgi(cellIndex),
            network.tai(cellIndex).tac(),
            network.radio(cellIndex),
            cell.listed);
    frames.accept(new Frame(nowMs, cellIndex, cellTimeMs, Channel.BCCH_DL_SCH, sib1.encode()));
  }

  /** Pages if this subframe is a paging occasion, and returns whether the cell will page again. */
  private boolean page(int cellIndex, BusyCell cell, long cellTimeMs) {
    PagingOccasions occasions = cell.pagingOccasions;
    Octets pdu = Paging.warningPdu(nowMs < cell.etwsUntilMs, nowMs < cell.cmasUntilMs);
    if (occasions == null || pdu == null) {
      return false;
    }
    if (occasions.waitMs(cellTimeMs) == 0) {
      frames.accept(new Frame(nowMs, cellIndex, cellTimeMs, Channel.PCCH, pdu));
    }
    long nextMs = nowMs + 1 + occasions.waitMs(cellTimeMs + 1);
    if (nextMs < Math.max(cell.etwsUntilMs, cell.cmasUntilMs)) {
      wake(nextMs, cellIndex);
      return true;
    }
    return false;
  }
}
