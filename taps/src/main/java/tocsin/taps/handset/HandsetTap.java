package tocsin.taps.handset;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import tocsin.engine.Indication;
import tocsin.engine.Network;
import tocsin.engine.Sib;
import tocsin.engine.Tap;
import tocsin.engine.Transmission;
import tocsin.engine.TransmissionRun;
import tocsin.engine.Warning;
import tocsin.taps.handset.Coverage.Part;

/**
 * The handsets of one shard. Like real ones, they learn of a warning only by decoding frames.
 * {@link #onAccept} serves only the statistics: how many handsets should alert, and from when their
 * delay is measured.
 */
final class HandsetTap implements Tap {
  private final Handsets handsets;
  private final Network network;
  private final RrcDecoder decoder = new RrcDecoder();
  private final Map<Integer, CellAir> cells = new HashMap<>();
  private final Map<Coverage.Key, CoverageCounter> counters = new HashMap<>();

  // By a cell's place in the shard's runs: whether it has been looked up, and is in the sample.
  private final BitSet knownPlaces = new BitSet();
  private final BitSet sampledPlaces = new BitSet();

  HandsetTap(Handsets handsets, Network network) {
    this.handsets = handsets;
    this.network = network;
  }

  Map<Coverage.Key, CoverageCounter> counters() {
    return counters;
  }

  @Override
  public void onAccept(long timeMs, int cellIndex, Warning warning, boolean primary, boolean text) {
    if (handsets.hasHandsets(cellIndex)) {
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
      cell(transmission.cellIndex()).onSiMessage(transmission.timeMs(), transmission.pdu());
    }
  }

  @Override
  public void onTransmissions(TransmissionRun run) {
    int first = run.firstPlace();
    int end = first + run.size();
    if (knownPlaces.get(first, end).cardinality() < run.size()) {
      knownPlaces.set(first, end);
      for (int i = 0; i < run.size(); i++) {
        if (handsets.hasHandsets(run.cellIndex(i))) {
          sampledPlaces.set(first + i);
        }
      }
    }
    BitSet sampled = sampledPlaces.get(first, end);
    for (int i = sampled.nextSetBit(0); i >= 0; i = sampled.nextSetBit(i + 1)) {
      onTransmission(run.get(i));
    }
  }

  @Override
  public void onPaging(long timeMs, int cellIndex, Indication indication, long untilMs) {
    if (handsets.hasHandsets(cellIndex)) {
      cell(cellIndex).onPaging(timeMs, indication, untilMs);
    }
  }

  @Override
  public void onScheduling(long timeMs, int cellIndex, Set<Sib> listed) {
    if (handsets.hasHandsets(cellIndex)) {
      cell(cellIndex).onScheduling(timeMs, listed);
    }
  }

  private void expect(long timeMs, int cellIndex, Coverage.Key key) {
    CoverageCounter counter =
        handsets.countsFor(cellIndex, key)
            ? counters.computeIfAbsent(key, k -> new CoverageCounter())
            : null;
    cell(cellIndex).onAccept(timeMs, handsets.requestAgeMs(cellIndex), key, counter);
  }

  private CellAir cell(int cellIndex) {
    CellAir cell = cells.get(cellIndex);
    if (cell == null) {
      cell = new CellAir(network, cellIndex, handsets.newCellHandsets(cellIndex), decoder);
      cells.put(cellIndex, cell);
    }
    return cell;
  }
}
