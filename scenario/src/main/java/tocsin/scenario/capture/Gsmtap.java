package tocsin.scenario.capture;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import tocsin.engine.Octets;
import tocsin.scenario.capture.CaptureEvent.Air;
import tocsin.scenario.capture.CaptureEvent.Channel;

/** Reads LTE RRC out of GSMTAP datagrams. */
public final class Gsmtap {
  private static final int V2_HEADER_OCTETS = 16;
  private static final int V2_LTE_RRC = 13;
  private static final int V2_BCCH_DL_SCH = 5;
  private static final int V2_PCCH = 6;
  private static final int V2_ARFCN_MASK = 0x3fff;

  private Gsmtap() {}

  /**
   * Returns the BCCH-DL-SCH or PCCH message in a datagram, or null if it holds anything else.
   *
   * @param address who sent the datagram
   * @param datagram from its position to its limit, which are left as they are
   */
  public static @Nullable Air parse(FrameId frame, String address, ByteBuffer datagram) {
    ByteBuffer in = datagram.slice();
    if (in.limit() < V2_HEADER_OCTETS || in.get(0) != 2 || in.get(2) != V2_LTE_RRC) {
      return null;
    }
    int headerOctets = 4 * (in.get(1) & 0xff);
    int subtype = in.get(12);
    if (headerOctets < V2_HEADER_OCTETS
        || headerOctets >= in.limit()
        || (subtype != V2_BCCH_DL_SCH && subtype != V2_PCCH)) {
      return null;
    }
    byte[] pdu = new byte[in.limit() - headerOctets];
    in.get(headerOctets, pdu);
    int subframe = in.get(14) & 0xff;
    return new Air(
        frame,
        new AirSource(address, in.getChar(4) & V2_ARFCN_MASK),
        subtype == V2_PCCH ? Channel.PCCH : Channel.BCCH_DL_SCH,
        in.getInt(8) & 1023,
        subframe <= 9 ? subframe : -1,
        Octets.of(pdu));
  }
}
