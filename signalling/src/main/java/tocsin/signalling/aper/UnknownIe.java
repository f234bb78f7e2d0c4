package tocsin.signalling.aper;

import tocsin.engine.Octets;
import tocsin.engine.encoding.bits.DecodeException;

/**
 * An IE that no table has, for testing how a peer takes one (TS 36.413 10.3.4.2).
 *
 * @param id 0 to 65,535
 */
public record UnknownIe(int id, Criticality criticality) {
  private static final int PDU_HEADER_OCTETS = 3;
  private static final Octets VALUE = Octets.fromHex("00");

  /** Returns a valid PDU of either protocol with this IE after its others. */
  public Octets addTo(Octets pdu) {
    try {
      PerReader in = new PerReader(pdu, /* lenient= */ false);
      PerWriter out = new PerWriter().octets(in.octets(PDU_HEADER_OCTETS));
      return out.counted(addToBody(in.unboundedOctets())).toOctets();
    } catch (DecodeException e) {
      throw new IllegalArgumentException("not a valid PDU", e);
    }
  }

  /** A body is an octet of flags, the number of IEs, the IEs, and in SBc-AP any extensions. */
  private Octets addToBody(Octets body) throws DecodeException {
    PerReader in = new PerReader(body, /* lenient= */ false);
    PerWriter out = new PerWriter().octets(in.octets(1));
    int count = in.integer(0, 0xffff);
    out.integer(count + 1L, 0, 0xffff);
    for (int left = count; left > 0; left--) {
      out.field(in.integer(0, 0xffff), Criticality.read(in), AsnTypes.OPAQUE, in.unboundedOctets());
    }
    return out.field(id, criticality, AsnTypes.OPAQUE, VALUE).octets(in.rest()).toOctets();
  }

  @Override
  public String toString() {
    return "IE " + id + " (" + LogText.of(criticality) + ")";
  }
}
