package tocsin.scenario.capture;

import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import tocsin.scenario.capture.CaptureEvent.Air;
import tocsin.scenario.capture.CaptureEvent.Channel;

/**
 * Reads MAC PDUs in Wireshark's MAC-LTE framing, which srsRAN and OpenAirInterface write: the radio
 * type, the direction and the kind of RNTI, then tagged fields, and last the PDU. On BCCH and PCCH
 * the MAC and RLC layers add nothing (TS 36.321 6.1.4), so that PDU is the RRC message.
 */
final class MacLte {
  /** What comes before the framing in a UDP datagram. */
  private static final byte[] SIGNATURE = "mac-lte".getBytes(StandardCharsets.US_ASCII);

  private static final int DOWNLINK = 1;
  private static final int P_RNTI = 1;
  private static final int SI_RNTI = 4;
  private static final int CRC_GOOD = 1;

  private static final int TAG_PAYLOAD = 1;
  private static final int TAG_FRAME_AND_SUBFRAME = 4;
  private static final int TAG_CRC = 7;
  private static final int TAG_CARRIER = 10;
  private static final int TAG_PHY = 11;
  private static final int TAG_COVERAGE_ENHANCEMENT = 14;
  private static final int TAG_NARROWBAND = 15;

  /** The octets that follow each tag, by its number. {@link #TAG_PHY} says its own length. */
  private static final int[] VALUE_OCTETS = {0, 0, 2, 2, 2, 1, 1, 1, 0, 2, 1, 1, 0, 0, 1, 1, 1};

  private MacLte() {}

  /** Reads a UDP payload. Returns null unless it has the signature and a broadcast message. */
  static @Nullable Air parseDatagram(FrameId frame, String address, Bytes in) {
    return hasSignature(in) ? parse(frame, address, 0, in.after(SIGNATURE.length)) : null;
  }

  static boolean hasSignature(Bytes datagram) {
    return datagram.startsWith(SIGNATURE);
  }

  /**
   * Returns the broadcast message that was received intact, or null if this is anything else.
   *
   * @param arfcn what an outer header says, or 0. A carrier's number is added to it.
   */
  static @Nullable Air parse(FrameId frame, String address, int arfcn, Bytes in) {
    if (!isBroadcast(in)) {
      return null;
    }
    int sfn = -1;
    int subframe = -1;
    int carrier = 0;
    int at = 3;
    for (int tag = in.u8(at++); tag != TAG_PAYLOAD; tag = in.u8(at++)) {
      if (tag == 0 || tag >= VALUE_OCTETS.length || rulesOut(tag, in.u8(at))) {
        return null;
      }
      if (tag == TAG_FRAME_AND_SUBFRAME) {
        sfn = in.u16(at) >> 4;
        subframe = in.u16(at) & 0xf;
      } else if (tag == TAG_CARRIER) {
        carrier = in.u8(at);
      }
      at += VALUE_OCTETS[tag] + (tag == TAG_PHY ? in.u8(at) : 0);
    }
    Channel channel = in.u8(2) == P_RNTI ? Channel.PCCH : Channel.BCCH_DL_SCH;
    AirSource source = new AirSource(address, arfcn + carrier);
    return Gsmtap.air(frame, source, channel, sfn, subframe, in.after(at));
  }

  private static boolean isBroadcast(Bytes in) {
    boolean fddOrTdd = in.u8(0) == 1 || in.u8(0) == 2;
    return fddOrTdd && in.u8(1) == DOWNLINK && (in.u8(2) == P_RNTI || in.u8(2) == SI_RNTI);
  }

  /** A bad CRC leaves noise, and LTE-M and NB-IoT have system information of their own. */
  private static boolean rulesOut(int tag, int value) {
    return switch (tag) {
      case TAG_CRC -> value != CRC_GOOD;
      case TAG_COVERAGE_ENHANCEMENT, TAG_NARROWBAND -> value != 0;
      default -> false;
    };
  }
}
