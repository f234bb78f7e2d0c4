package tocsin.cli.summary;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import tocsin.cbs.CbData;
import tocsin.engine.Octets;
import tocsin.engine.Sib;
import tocsin.engine.Transmission;
import tocsin.engine.Warning;
import tocsin.per.DecodeException;
import tocsin.taps.handset.Coverage;

/** One thread's running counts for one identifier and serial. */
final class WarningTally {
  private final int messageId;
  private final int serial;
  private final CellSet asked = new CellSet();
  private final CellSet reached = new CellSet();
  private final Times timeToPrimary = new Times();
  private final Times timeToFirstBroadcast = new Times();
  private final Times lateness = new Times();
  private long broadcasts;
  private long sib10;
  private long sib11;
  private long sib12;
  private @Nullable Octets lastRead;
  private @Nullable String text;

  WarningTally(int messageId, int serial) {
    this.messageId = messageId;
    this.serial = serial;
  }

  void asked(Warning warning, int[] cellIndices) {
    for (int cell : cellIndices) {
      asked.add(cell);
    }
    Octets contents = warning.contents();
    Integer dcs = warning.dcs();
    if (contents != null && dcs != null && !contents.equals(lastRead)) {
      lastRead = contents;
      text = WarningFigures.firstText(text, read(dcs, contents));
    }
  }

  private static @Nullable String read(int dcs, Octets contents) {
    try {
      return new CbData(dcs, contents).decode().text();
    } catch (DecodeException noText) {
      return null;
    }
  }

  void sent(Transmission tx, Sib sib) {
    if (tx.segment() == 0 && tx.broadcast() == 0) {
      reached.add(tx.cellIndex());
      (sib == Sib.SIB10 ? timeToPrimary : timeToFirstBroadcast)
          .record(tx.timeMs() - tx.acceptedAtMs());
    }
    if (sib == Sib.SIB10) {
      sib10++;
      return;
    }
    if (sib == Sib.SIB11) {
      sib11++;
    } else {
      sib12++;
    }
    if (tx.segment() == 0) {
      lateness.record(tx.timeMs() - tx.dueAtMs());
    }
    if (tx.last()) {
      broadcasts++;
    }
  }

  WarningTally addAll(WarningTally other) {
    asked.addAll(other.asked);
    reached.addAll(other.reached);
    timeToPrimary.addAll(other.timeToPrimary);
    timeToFirstBroadcast.addAll(other.timeToFirstBroadcast);
    lateness.addAll(other.lateness);
    broadcasts += other.broadcasts;
    sib10 += other.sib10;
    sib11 += other.sib11;
    sib12 += other.sib12;
    text = WarningFigures.firstText(text, other.text);
    return this;
  }

  WarningFigures figures(Map<Coverage.Key, Coverage> handsets) {
    return new WarningFigures(
        messageId,
        serial,
        text,
        asked.size(),
        reached.size(),
        broadcasts,
        new Transmissions(sib10, sib11, sib12),
        timeToPrimary.histogram(),
        timeToFirstBroadcast.histogram(),
        lateness.histogram(),
        handsets.get(new Coverage.Key(messageId, serial, Coverage.Part.PRIMARY)),
        handsets.get(new Coverage.Key(messageId, serial, Coverage.Part.TEXT)));
  }
}
