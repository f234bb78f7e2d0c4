package tocsin.taps.handset;

import java.util.IdentityHashMap;
import tocsin.engine.Octets;
import tocsin.engine.encoding.bits.DecodeException;
import tocsin.engine.encoding.rrc.BcchDlSchMessage;
import tocsin.engine.encoding.rrc.Paging;
import tocsin.engine.encoding.rrc.Sib1;
import tocsin.engine.encoding.rrc.SystemInformation;

/**
 * Decodes what a shard's handsets receive. Cells share one instance of each SI message, and repeat
 * it, so that is decoded once.
 */
final class RrcDecoder {
  private static final int MAX_REMEMBERED = 4096;

  private final IdentityHashMap<Octets, SystemInformation> siMessages = new IdentityHashMap<>();

  SystemInformation siMessage(Octets pdu) {
    SystemInformation message = siMessages.get(pdu);
    if (message == null) {
      if (siMessages.size() == MAX_REMEMBERED) {
        siMessages.clear();
      }
      message = (SystemInformation) broadcast(pdu);
      siMessages.put(pdu, message);
    }
    return message;
  }

  Sib1 sib1(Octets pdu) {
    return (Sib1) broadcast(pdu);
  }

  Paging paging(Octets pdu) {
    try {
      return Paging.decode(pdu);
    } catch (DecodeException e) {
      throw undecodable(pdu, e);
    }
  }

  private static BcchDlSchMessage broadcast(Octets pdu) {
    try {
      return BcchDlSchMessage.decode(pdu);
    } catch (DecodeException e) {
      throw undecodable(pdu, e);
    }
  }

  private static IllegalStateException undecodable(Octets pdu, DecodeException cause) {
    return new IllegalStateException("a cell sent what no handset can decode: " + pdu, cause);
  }
}
