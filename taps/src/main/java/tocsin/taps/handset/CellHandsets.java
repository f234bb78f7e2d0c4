package tocsin.taps.handset;

import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tocsin.engine.Plmn;
import tocsin.engine.Sib;
import tocsin.engine.encoding.cbs.CbData;
import tocsin.engine.encoding.cbs.Point;
import tocsin.engine.encoding.cbs.Readability;
import tocsin.engine.encoding.rrc.SystemInformation;
import tocsin.engine.encoding.rrc.SystemInformation.Primary;
import tocsin.engine.encoding.rrc.SystemInformation.Segment;
import tocsin.taps.handset.Coverage.Part;

/**
 * The upper layers of a cell's handsets: they reassemble the SIBs that were received, drop
 * duplicates and apply the geo-fence. Times are the cell's own: the engine's plus its frame offset.
 */
final class CellHandsets {
  private static final long HOUR_MS = 3_600_000;
  private static final BitSet NONE = new BitSet();

  /** The state of one warning's primary or text. Each set has a bit for each handset. */
  private static final class Alert {
    // The handsets that have received all of it, and so ignore its repetitions.
    final BitSet delivered = new BitSet();
    // Those of them that displayed it: they could read it, and were inside its geo-fence.
    final BitSet displayed = new BitSet();
    // The handsets whose latest copy had a geo-fence that left them out.
    final BitSet outside = new BitSet();
    final int messageId;
    // Null if the warning's sample lacks this cell.
    final @Nullable CoverageCounter counter;
    long acceptedAtMs;
    // How long before that the request was made.
    long requestAgeMs;
    long lastHeardMs;
    // Whether `delivered` has every handset, which spares reading it for each repetition.
    boolean deliveredToAll;
    @Nullable ReassemblyBuffer sib12;

    Alert(int messageId, @Nullable CoverageCounter counter, long acceptedAtMs, long requestAgeMs) {
      this.messageId = messageId;
      this.counter = counter;
      this.acceptedAtMs = acceptedAtMs;
      this.requestAgeMs = requestAgeMs;
      this.lastHeardMs = acceptedAtMs;
    }
  }

  private final SibAcquisition acquisition;
  private final @Nullable Point position;
  private final long memoryMs;
  // The least recently heard comes first.
  private final Map<Coverage.Key, Alert> alerts =
      new LinkedHashMap<>(4, 0.75f, /* accessOrder= */ true);
  private @Nullable ReassemblyBuffer sib11;

  CellHandsets(SibAcquisition acquisition, Plmn plmn, @Nullable Point position) {
    this.acquisition = acquisition;
    this.position = position;
    // TS 23.041 8.2: duplicates are recognised for 24 hours, in Japan for one.
    this.memoryMs = plmn.mcc().equals("440") || plmn.mcc().equals("441") ? HOUR_MS : 24 * HOUR_MS;
  }

  SibAcquisition acquisition() {
    return acquisition;
  }

  /**
   * Notes that the cell accepted a part, whose time to alert is measured from here. Handsets that
   * have displayed it before will drop it as a duplicate.
   */
  void expect(long timeMs, long requestAgeMs, Coverage.Key key, @Nullable CoverageCounter counter) {
    Iterator<Alert> oldest = alerts.values().iterator();
    while (oldest.hasNext() && timeMs - oldest.next().lastHeardMs > memoryMs) {
      oldest.remove();
    }
    Alert earlier = heard(timeMs, key);
    if (earlier == null) {
      alerts.put(key, new Alert(key.messageId(), counter, timeMs, requestAgeMs));
      if (counter != null) {
        counter.accepted(acquisition.count());
      }
    } else if (!earlier.delivered.equals(earlier.displayed)) {
      // TS 23.041 8.2: only a message that was displayed makes a later copy a duplicate.
      earlier.delivered.and(earlier.displayed);
      earlier.deliveredToAll = false;
      earlier.acceptedAtMs = timeMs;
      earlier.requestAgeMs = requestAgeMs;
      earlier.sib12 = null;
    }
  }

  void onSiMessage(long timeMs, SystemInformation message) {
    for (SystemInformation.Block block : message.sibs()) {
      if (block instanceof Primary primary) {
        onPrimary(timeMs, primary);
      } else if (block instanceof Segment segment) {
        onSegment(timeMs, segment);
      }
    }
  }

  // TS 36.331 5.2.2.17: SIB10 goes straight to the upper layers.
  private void onPrimary(long timeMs, Primary primary) {
    BitSet handsets = acquisition.receive(timeMs, Sib.SIB10, NONE);
    acquisition.stop(Sib.SIB10, handsets);
    Alert alert =
        heard(timeMs, new Coverage.Key(primary.messageId(), primary.serial(), Part.PRIMARY));
    if (alert != null) {
      deliver(timeMs, alert, handsets, null);
    }
  }

  private void onSegment(long timeMs, Segment segment) {
    Alert alert = heard(timeMs, new Coverage.Key(segment.messageId(), segment.serial(), Part.TEXT));
    if (alert == null) {
      return;
    }
    if (segment.sib() == Sib.SIB11) {
      // TS 36.331 5.2.2.18: a handset has one SIB11 buffer, and stops once the text is whole.
      sib11 = bufferFor(segment, sib11);
      BitSet completed = sib11.add(timeMs, segment, acquisition.receive(timeMs, Sib.SIB11, NONE));
      acquisition.stop(Sib.SIB11, completed);
      deliver(timeMs, alert, completed, sib11);
    } else if (!alert.deliveredToAll) {
      // TS 36.331 5.2.2.19: a handset has a SIB12 buffer for each text, and keeps receiving.
      ReassemblyBuffer buffer = bufferFor(segment, alert.sib12);
      BitSet handsets = acquisition.receive(timeMs, Sib.SIB12, alert.delivered);
      deliver(timeMs, alert, buffer.add(timeMs, segment, handsets), buffer);
      alert.sib12 = alert.deliveredToAll ? null : buffer;
    }
  }

  private @Nullable Alert heard(long timeMs, Coverage.Key key) {
    Alert alert = alerts.get(key);
    if (alert != null) {
      alert.lastHeardMs = timeMs;
    }
    return alert;
  }

  private ReassemblyBuffer bufferFor(Segment segment, @Nullable ReassemblyBuffer current) {
    return current != null && current.matches(segment)
        ? current
        : new ReassemblyBuffer(segment, acquisition.count());
  }

  private void deliver(long timeMs, Alert alert, BitSet handsets, @Nullable ReassemblyBuffer text) {
    handsets.andNot(alert.delivered);
    alert.delivered.or(handsets);
    alert.deliveredToAll = alert.delivered.cardinality() == acquisition.count();
    if (handsets.isEmpty()) {
      return;
    }
    CbData.Text read = text == null ? null : text.text();
    boolean readable =
        text == null || (read != null && Readability.isReadable(alert.messageId, read));
    boolean inside = text == null || text.isShownAt(position);
    int outsideBefore = alert.outside.cardinality();
    if (inside) {
      alert.outside.andNot(handsets);
    } else {
      alert.outside.or(handsets);
    }
    if (inside && readable) {
      alert.displayed.or(handsets);
    }
    CoverageCounter counter = alert.counter;
    if (counter != null) {
      counter.outside(alert.outside.cardinality() - outsideBefore);
      counter.read(read);
      if (inside && readable) {
        counter.alerted(
            handsets.cardinality(), timeMs - alert.acceptedAtMs, alert.requestAgeMs, read);
      }
    }
  }
}
