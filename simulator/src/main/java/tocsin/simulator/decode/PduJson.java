package tocsin.simulator.decode;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.lang.reflect.RecordComponent;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tocsin.engine.Area;
import tocsin.engine.Octets;
import tocsin.engine.Plmn;
import tocsin.engine.Warning;
import tocsin.engine.encoding.bits.DecodeException;
import tocsin.engine.encoding.cbs.CbData;
import tocsin.engine.encoding.cbs.WarningAreaCoordinates;
import tocsin.engine.encoding.rrc.SegmentJoiner;
import tocsin.engine.encoding.rrc.SystemInformation;
import tocsin.signalling.aper.Decoded;
import tocsin.signalling.aper.LogText;
import tocsin.signalling.aper.PduOutline;
import tocsin.signalling.s1ap.AreaReport;
import tocsin.signalling.s1ap.Cause;
import tocsin.signalling.s1ap.S1apMessage;
import tocsin.signalling.sbcap.SbcCause;
import tocsin.signalling.sbcap.SbcapMessage;

/** Turns a decoded message into JSON: a key for each component of its record that is present. */
final class PduJson {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  /** Looking a record's components up is slow, and a capture may hold millions of messages. */
  private static final ClassValue<RecordComponent[]> COMPONENTS =
      new ClassValue<>() {
        @Override
        protected RecordComponent[] computeValue(Class<?> type) {
          return type.getRecordComponents();
        }
      };

  /** Only a cancelled list has a Number of Broadcasts. */
  private final boolean cancelled;

  private PduJson(Object message) {
    cancelled =
        message instanceof S1apMessage.KillResponse
            || message instanceof SbcapMessage.StopWarningIndication;
  }

  static ObjectNode signalling(String protocol, Decoded<?> decoded) {
    PduJson json = new PduJson(decoded.message());
    ObjectNode node = start(protocol, decoded.message());
    json.addComponents(node, decoded.header());
    json.addComponents(node, decoded.message());
    json.add(node, "skippedIes", decoded.skipped());
    return node;
  }

  static ObjectNode rrc(String protocol, Object message) {
    ObjectNode node = start(protocol, message);
    new PduJson(message).addComponents(node, message);
    return node;
  }

  /**
   * Shows an S1AP message that Tocsin has no table for: its name, header and the ids of its IEs.
   */
  static ObjectNode outline(String protocol, String name, PduOutline outline) {
    ObjectNode node = NODES.objectNode().put("protocol", protocol).put("message", name);
    PduJson json = new PduJson(outline);
    json.addComponents(node, outline.header());
    json.add(node, "ies", outline.ies());
    return node;
  }

  /** Adds a text whose segments were joined, with what it means. */
  static ObjectNode addJoined(ObjectNode node, SegmentJoiner.Joined joined) {
    PduJson json = new PduJson(joined);
    json.addComponents(node, joined);
    json.addMeaning(node, joined.dcs(), joined.contents(), joined.coordinates());
    return node;
  }

  static String indented(JsonNode node) {
    return escaped(node.toPrettyString()) + "\n";
  }

  static String oneLine(JsonNode node) {
    return escaped(node.toString()) + "\n";
  }

  private static String escaped(String json) {
    StringBuilder safe = new StringBuilder(json.length());
    int copied = 0;
    for (int i = 0; i < json.length(); i++) {
      if (drivesTerminal(json.charAt(i))) {
        safe.append(json, copied, i).append("\\u%04x".formatted((int) json.charAt(i)));
        copied = i + 1;
      }
    }
    return copied == 0 ? json : safe.append(json, copied, json.length()).toString();
  }

  /** JSON allows these in a string, but a terminal would act on them. */
  private static boolean drivesTerminal(char c) {
    return c >= 0x7f && (c <= 0x9f || (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069));
  }

  private static ObjectNode start(String protocol, Object message) {
    return NODES
        .objectNode()
        .put("protocol", protocol)
        .put("message", message.getClass().getSimpleName());
  }

  private void addComponents(ObjectNode node, Object record) {
    for (RecordComponent component : COMPONENTS.get(record.getClass())) {
      try {
        add(node, component.getName(), component.getAccessor().invoke(record));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("cannot read " + component, e);
      }
    }
  }

  private void add(ObjectNode node, String key, @Nullable Object value) {
    if (value instanceof Warning warning) {
      addComponents(node, warning);
      addMeaning(node, warning.dcs(), warning.contents(), warning.coordinates());
    } else if (value != null && !absent(value)) {
      node.set(key, of(value));
    }
  }

  private static boolean absent(Object value) {
    return value instanceof Area.Everywhere
        || (value instanceof List<?> list && list.isEmpty())
        || (value instanceof AreaReport report && report.isEmpty());
  }

  private JsonNode of(Object value) {
    if (value instanceof List<?> list) {
      ArrayNode array = NODES.arrayNode();
      list.forEach(item -> array.add(of(item)));
      return array;
    }
    if (value instanceof Double number) {
      return NODES.numberNode(number);
    }
    if (value instanceof Number number) {
      return NODES.numberNode(number.longValue());
    }
    if (value instanceof Boolean flag) {
      return NODES.booleanNode(flag);
    }
    if (value instanceof Enum<?> constant) {
      return NODES.textNode(LogText.of(constant));
    }
    boolean word = value instanceof Plmn || value instanceof Cause || value instanceof SbcCause;
    return value instanceof Record && !word ? ofRecord(value) : NODES.textNode(value.toString());
  }

  private ObjectNode ofRecord(Object value) {
    ObjectNode node = NODES.objectNode();
    if (value instanceof AreaReport.Cell cell) {
      addComponents(node, cell.ecgi());
      add(node, "broadcasts", cancelled ? cell.broadcasts() : null);
    } else if (value instanceof Area.EmergencyAreas areas) {
      add(node, "emergencyAreas", areas.ids());
    } else if (value instanceof SystemInformation.Unmodelled block) {
      node.put("sib", block.name());
    } else if (value instanceof SystemInformation.Primary) {
      addComponents(node.put("sib", "sib10"), value);
    } else if (value instanceof SystemInformation.Segment segment) {
      addSegment(node, segment);
    } else {
      addComponents(node, value);
    }
    return node;
  }

  private void addSegment(ObjectNode node, SystemInformation.Segment segment) {
    add(node, "sib", segment.sib());
    node.put("messageId", segment.messageId()).put("serial", segment.serial());
    node.put("segment", segment.number()).put("last", segment.last());
    add(node, "dcs", segment.dcs());
    add(node, "contents", segment.text());
    add(node, "coordinates", segment.coordinates());
    if (segment.number() == 0 && segment.last()) {
      addMeaning(node, segment.dcs(), segment.text(), segment.coordinates());
    }
  }

  /** The PDU is valid whatever these octets hold, so a fault in them is shown and not thrown. */
  private void addMeaning(
      ObjectNode node,
      @Nullable Integer dcs,
      @Nullable Octets contents,
      @Nullable Octets coordinates) {
    try {
      if (dcs != null && contents != null) {
        addComponents(node, new CbData(dcs, contents).decode());
      }
    } catch (DecodeException e) {
      node.put("textError", e.getMessage());
    }
    try {
      if (coordinates != null) {
        addComponents(node, WarningAreaCoordinates.decode(coordinates));
      }
    } catch (DecodeException e) {
      node.put("coordinatesError", e.getMessage());
    }
  }
}
