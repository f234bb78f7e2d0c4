package tocsin.simulator.decode;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tocsin.engine.Ecgi;
import tocsin.engine.Octets;
import tocsin.engine.encoding.bits.DecodeException;
import tocsin.engine.encoding.rrc.BcchDlSchMessage;
import tocsin.engine.encoding.rrc.Paging;
import tocsin.engine.encoding.rrc.SegmentJoiner;
import tocsin.engine.encoding.rrc.Sib1;
import tocsin.engine.encoding.rrc.SystemInformation;
import tocsin.scenario.capture.CaptureEvent;
import tocsin.scenario.capture.CaptureEvent.Air;
import tocsin.scenario.capture.CaptureEvent.Signalling;
import tocsin.scenario.capture.CaptureReader;
import tocsin.scenario.capture.FrameId;
import tocsin.signalling.aper.PduOutline;
import tocsin.signalling.s1ap.S1apNames;

/** Gives a line of JSON for each PDU of a capture that is about warnings, and counts the others. */
final class CaptureListing {
  private static final String ERROR_INDICATION = "ErrorIndication";

  private final PduDecoder decoder;
  private final boolean all;
  private final ListingOutput out;
  private final HeardCells cells = new HeardCells();
  private final Map<String, Long> leftOut = new TreeMap<>();
  private long listed;

  CaptureListing(PduDecoder decoder, boolean all, ListingOutput out) {
    this.decoder = decoder;
    this.all = all;
    this.out = out;
  }

  void list(CaptureReader reader) {
    for (CaptureEvent event = reader.next(); event != null; event = reader.next()) {
      if (event instanceof Signalling pdu && decoder.reads(PduProtocol.of(pdu.protocol()))) {
        signalling(pdu);
      } else if (event instanceof Air air && decoder.reads(PduProtocol.of(air.channel()))) {
        air(air);
      }
    }
    reader.notices().forEach(out::notice);
    cells.incompleteTexts().forEach(out::notice);
    if (!leftOut.isEmpty()) {
      List<String> counts =
          leftOut.entrySet().stream().map(kind -> kind.getValue() + " " + kind.getKey()).toList();
      out.notice(
          (listed == 0 ? "no PDU is about a warning; " : "")
              + "--all would also list: "
              + String.join(", ", counts));
    } else if (listed == 0) {
      out.notice("no PDU to list: only S1AP, SBc-AP, GSMTAP LTE RRC and MAC-LTE frames are read");
    }
  }

  private void signalling(Signalling event) {
    PduProtocol protocol = PduProtocol.of(event.protocol());
    String other = all || protocol != PduProtocol.S1AP ? null : otherProcedure(event.pdu());
    if (other != null) {
      leaveOut(other);
      return;
    }
    ObjectNode line = start(event.frame());
    if (event.source() != null) {
      line.put("source", event.source()).put("destination", event.destination());
    }
    try {
      print(line.setAll(decoder.decode(protocol, event.pdu()).json()));
    } catch (DecodeException e) {
      print(faulty(line, protocol, event.pdu(), e));
    }
  }

  /** Returns the name of a well-formed S1AP message that is not about warnings, or else null. */
  private static @Nullable String otherProcedure(Octets pdu) {
    if (pdu.length() < 2 || S1apNames.isAboutWarnings(pdu.get(1))) {
      return null;
    }
    try {
      String name = S1apNames.of(PduOutline.read(pdu).header());
      return ERROR_INDICATION.equals(name) ? null : name; // it may be the answer to a warning
    } catch (DecodeException e) {
      return null;
    }
  }

  private void air(Air air) {
    try {
      if (air.channel() == CaptureEvent.Channel.PCCH) {
        Paging paging = Paging.decode(air.pdu());
        show(air, paging, cells.of(air.source()).beginsPaging(paging, air.frame().timeNs()));
        return;
      }
      BcchDlSchMessage message = BcchDlSchMessage.decode(air.pdu());
      if (message instanceof Sib1 sib1) {
        show(air, sib1, cells.named(air.source(), sib1).changesListing(sib1));
      } else if (message instanceof SystemInformation information) {
        systemInformation(air, information);
      }
    } catch (DecodeException e) {
      if (all) {
        print(faulty(start(air), PduProtocol.of(air.channel()), air.pdu(), e));
      } else {
        leaveOut("faulty RRC");
      }
    }
  }

  private void systemInformation(Air air, SystemInformation message) {
    show(
        air,
        message,
        message.sibs().stream().anyMatch(SystemInformation.Primary.class::isInstance));
    for (SegmentJoiner.Joined text : cells.of(air.source()).joiner.addAll(message)) {
      ObjectNode line =
          start(air)
              .put("protocol", PduProtocol.BCCH_DL_SCH.toString())
              .put("message", "JoinedSegments");
      print(PduJson.addJoined(line, text));
    }
  }

  private void show(Air air, Object message, boolean aboutWarnings) {
    if (all || aboutWarnings) {
      print(start(air).setAll(PduJson.rrc(PduProtocol.of(air.channel()).toString(), message)));
    } else {
      leaveOut(message instanceof Paging ? "RRC Paging" : message.getClass().getSimpleName());
    }
  }

  private ObjectNode start(Air air) {
    ObjectNode line = start(air.frame());
    line.put("source", air.source().address()).put("arfcn", air.source().arfcn());
    Ecgi cell = cells.of(air.source()).cell;
    if (cell != null) {
      line.put("plmn", cell.plmn().toString()).put("cell", cell.cell());
    }
    if (air.sfn() >= 0) {
      line.put("sfn", air.sfn());
    }
    return air.subframe() < 0 ? line : line.put("subframe", air.subframe());
  }

  private static ObjectNode start(FrameId frame) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("time", Instant.EPOCH.plusNanos(frame.timeNs()).toString())
        .put("file", frame.file())
        .put("frame", frame.number());
  }

  /** A faulty PDU is something that the capture shows, and no fault of the capture. */
  private static ObjectNode faulty(
      ObjectNode line, PduProtocol protocol, Octets pdu, DecodeException fault) {
    return line.put("protocol", protocol.toString())
        .put("error", fault.getMessage())
        .put("hex", pdu.toString());
  }

  private void print(ObjectNode line) {
    listed++;
    out.line(PduJson.oneLine(line));
  }

  private void leaveOut(String name) {
    leftOut.merge(name, 1L, Long::sum);
  }
}
