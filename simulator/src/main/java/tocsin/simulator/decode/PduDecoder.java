package tocsin.simulator.decode;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.jspecify.annotations.Nullable;
import tocsin.engine.Octets;
import tocsin.engine.encoding.bits.DecodeException;
import tocsin.engine.encoding.rrc.BcchDlSchMessage;
import tocsin.engine.encoding.rrc.Paging;
import tocsin.scenario.BadInputException;
import tocsin.signalling.aper.PduFault;
import tocsin.signalling.aper.PduHeader;
import tocsin.signalling.aper.PduOutline;
import tocsin.signalling.s1ap.S1apCodec;
import tocsin.signalling.s1ap.S1apNames;
import tocsin.signalling.sbcap.SbcapCodec;

/** Decodes single PDUs, with the options of {@code tocsin decode}. */
public final class PduDecoder {
  private final @Nullable PduProtocol stated;
  private final S1apCodec s1ap;
  private final SbcapCodec sbcap;

  /** A PDU's message, and the same as JSON. */
  record Shown(Object message, ObjectNode json) {}

  /**
   * Makes a decoder that is as lenient as its S1AP codec.
   *
   * @param stated the one protocol to read, or null for any
   */
  public PduDecoder(@Nullable PduProtocol stated, S1apCodec s1ap) {
    this.stated = stated;
    this.s1ap = s1ap;
    sbcap = new SbcapCodec(s1ap.lenient());
  }

  /** Returns a PDU as JSON for a person to read. A faulty one is a {@link BadInputException}. */
  public String toIndentedJson(String hex) {
    return PduJson.indented(decodeHex(hex).json());
  }

  boolean reads(PduProtocol protocol) {
    return stated == null || stated == protocol;
  }

  Shown decodeHex(String hex) {
    Octets pdu = HexText.parse(hex);
    PduProtocol protocol = stated == null ? ProtocolGuess.of(pdu) : stated;
    if (protocol == null) {
      throw new BadInputException(
          "cannot tell which protocol this is; give --protocol with " + PduProtocol.NAMES);
    }
    try {
      return decode(protocol, pdu);
    } catch (DecodeException e) {
      String hint = stated == null ? " (if it is of another protocol, give --protocol)" : "";
      throw new BadInputException("bad " + protocol + " PDU: " + e.getMessage() + hint, e);
    }
  }

  Shown decode(PduProtocol protocol, Octets pdu) throws DecodeException {
    return switch (protocol) {
      case S1AP -> decodeS1ap(pdu);
      case SBCAP -> {
        var decoded = sbcap.decode(pdu);
        yield new Shown(decoded.message(), PduJson.signalling(protocol.toString(), decoded));
      }
      case BCCH_DL_SCH -> rrc(protocol, BcchDlSchMessage.decode(pdu));
      case PCCH -> rrc(protocol, Paging.decode(pdu));
    };
  }

  private static Shown rrc(PduProtocol protocol, Object message) {
    return new Shown(message, PduJson.rrc(protocol.toString(), message));
  }

  private Shown decodeS1ap(Octets pdu) throws DecodeException {
    String protocol = PduProtocol.S1AP.toString();
    try {
      var decoded = s1ap.decode(pdu);
      return new Shown(decoded.message(), PduJson.signalling(protocol, decoded));
    } catch (PduFault fault) {
      PduHeader header = fault.header();
      String name = header == null ? null : S1apNames.of(header);
      if (fault.kind() != PduFault.Kind.UNKNOWN_PROCEDURE || name == null) {
        throw fault;
      }
      PduOutline outline = PduOutline.read(pdu);
      return new Shown(outline, PduJson.outline(protocol, name, outline));
    }
  }
}
