package tocsin.signalling.aper;

import java.util.ArrayList;
import java.util.List;
import tocsin.engine.Octets;
import tocsin.engine.encoding.bits.DecodeException;

/**
 * What can be read of an S1AP or SBc-AP PDU without its message's table.
 *
 * @param ies the ids of its IEs, in order
 */
public record PduOutline(PduHeader header, List<Integer> ies) {
  /** TS 36.413 9.3.4: S1AP's Private Message holds IEs of another form, which are not listed. */
  private static final int PRIVATE_MESSAGE = 39;

  /** Reads a PDU, and fails unless all its lengths fit. */
  public static PduOutline read(Octets pdu) throws DecodeException {
    PerReader in = new PerReader(pdu, /* lenient= */ false);
    PduHeader header = PduCodec.readHeader(in);
    in.enterLast();
    List<Integer> ies = new ArrayList<>();
    if (header.procedureCode() != PRIVATE_MESSAGE) {
      boolean additions = in.flag();
      // SBc-AP has one more bit here, which says that extensions follow. In S1AP it is padding.
      boolean extensions = in.flag();
      readIds(in, in.integer(0, 0xffff), ies);
      if (extensions) {
        readIds(in, in.integer(1, 0xffff), ies);
      }
      in.endSequence(additions, false);
      in.requireEnd();
    }
    return new PduOutline(header, ies);
  }

  private static void readIds(PerReader in, int count, List<Integer> ids) throws DecodeException {
    for (int left = count; left > 0; left--) {
      ids.add(IeHeader.id(in.fieldHeader()));
      in.skipOpen();
    }
  }
}
