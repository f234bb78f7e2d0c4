package tocsin.taps.handset;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import tocsin.engine.Indication;
import tocsin.engine.Network;
import tocsin.engine.Sib;
import tocsin.engine.Tap;
import tocsin.engine.Transmission;
import tocsin.engine.Warning;
import tocsin.engine.encoding.bits.DecodeException;
import tocsin.engine.encoding.rrc.BcchDlSchMessage;
import tocsin.engine.encoding.rrc.Paging;
import tocsin.engine.encoding.rrc.Sib1;
import tocsin.engine.encoding.rrc.SystemInformation;
import tocsin.taps.air.Frame;
import tocsin.taps.air.FrameExpander;
import tocsin.taps.handset.Coverage.Part;

/**
 * The handsets of one shard. Like real ones, they learn of a warning only by decoding frames.
 * {@link #onAccept} serves only the statistics: how many handsets should alert, and from when their
 * delay is measured.
 */
final class HandsetTap implements Tap {
  private final Handsets handsets;
  private final Network network;
  private final FrameExpander expander;
  private final Map<Integer, CellHandsets> cells = new HashMap<>();
  private final Map<Coverage.Key, CoverageCounter> counters = new HashMap<>();

  HandsetTap(Handsets handsets, Network network) {
    this.handsets = handsets;
    this.network = network;
    this.expander = new FrameExpander(network, this::onFrame);
  }

  Map<Coverage.Key, CoverageCounter> counters() {
    return counters;
  }

  @Override
  public void onAccept(long timeMs, int cellIndex, Warning warning, boolean primary, boolean text) {
    if (handsets.hasHandsets(cellIndex)) {
      expander.onAdvance(timeMs);
      if (primary) {
        expect(
            timeMs,
            cellIndex,
            new Coverage.Key(warning.messageId(), warning.serial(), Part.PRIMARY));
      }
      if (text) {
        expect(
            timeMs, cellIndex, new Coverage.Key(warning.messageId(), warning.serial(), Part.TEXT));
      }
    }
  }

  @Override
  public void onTransmission(Transmission transmission) {
    if (handsets.hasHandsets(transmission.cellIndex())) {
      expander.onTransmission(transmission);
    }
  }

  @Override
  public void onPaging(long timeMs, int cellIndex, Indication indication, long untilMs) {
    if (handsets.hasHandsets(cellIndex)) {
      expander.onPaging(timeMs, cellIndex, indication, untilMs);
    }
  }

  @Override
  public void onScheduling(long timeMs, int cellIndex, Set<Sib> listed) {
    if (handsets.hasHandsets(cellIndex)) {
      expander.onScheduling(timeMs, cellIndex, listed);
    }
  }

  @Override
  public void onAdvance(long timeMs) {
    expander.onAdvance(timeMs);
  }

  private void expect(long timeMs, int cellIndex, Coverage.Key key) {
    CoverageCounter counter =
        handsets.countsFor(cellIndex, key)
            ? counters.computeIfAbsent(key, k -> new CoverageCounter())
            : null;
    cell(cellIndex)
        .expect(
            timeMs + network.frameOffsetMs(cellIndex),
            handsets.requestAgeMs(cellIndex),
            key,
            counter);
  }

  private CellHandsets cell(int cellIndex) {
    CellHandsets cell = cells.get(cellIndex);
    if (cell == null) {
      cell = handsets.newCellHandsets(cellIndex);
      cells.put(cellIndex, cell);
    }
    return cell;
  }

  private void onFrame(Frame frame) {
    CellHandsets cell = cell(frame.cellIndex());
    try {
      if (frame.channel() == Frame.Channel.PCCH) {
        cell.acquisition().onPaging(frame.cellTimeMs(), Paging.decode(frame.rrc()));
      } else {
        onBroadcast(cell, frame.cellTimeMs(), BcchDlSchMessage.decode(frame.rrc()));
      }
    } catch (DecodeException e) {
      throw new IllegalStateException("a cell sent what no handset can decode: " + frame, e);
    }
  }

  private static void onBroadcast(CellHandsets cell, long cellTimeMs, BcchDlSchMessage message) {
    if (message instanceof Sib1 sib1) {
      cell.acquisition().onSib1(cellTimeMs, sib1);
    } else if (message instanceof SystemInformation information) {
      for (SystemInformation.Block block : information.sibs()) {
        if (block instanceof SystemInformation.Primary primary) {
          cell.onPrimary(cellTimeMs, primary);
        } else if (block instanceof SystemInformation.Segment segment) {
          cell.onSegment(cellTimeMs, segment);
        }
      }
    }
  }
}
