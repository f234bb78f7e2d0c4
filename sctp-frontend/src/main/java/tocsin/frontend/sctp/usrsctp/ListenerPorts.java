package tocsin.frontend.sctp.usrsctp;

import tocsin.frontend.sctp.stack.SctpParameters;

/**
 * Shows usrsctp another port for a listener than the one on the wire.
 *
 * <p>The library files accepted associations under ten bits of the OR of their two ports, and each
 * handshake searches one such list six times. With the bits of S1's port set in every key, 50,000
 * associations share 48 lists. A port that has none of those bits spreads them over 384.
 */
final class ListenerPorts {
  /** The ten bits are the high octet and the lowest two. */
  private static final int STEP = 4;

  private static final int END = 256;

  /** By local port, on the wire or in the library: its counterpart, or 0 if it was never used. */
  private final char[] counterparts = new char[SctpParameters.FIRST_EPHEMERAL_PORT];

  /**
   * Pairs a listener's port with a free one of those that suit the library, if any is left. The
   * pair lasts, as associations may outlive their listener. Ports that we connect from stay as they
   * are.
   */
  void assign(int port) {
    if (port >= counterparts.length || counterparts[port] != 0) {
      return;
    }
    int suited = STEP;
    while (suited < END && counterparts[suited] != 0) {
      suited += STEP;
    }
    int counterpart = suited < END ? suited : port;
    counterparts[port] = (char) counterpart;
    counterparts[counterpart] = (char) port;
  }

  /** Turns a local port on the wire into the library's, and the other way round. */
  int swap(int port) {
    return port < counterparts.length && counterparts[port] != 0 ? counterparts[port] : port;
  }
}
