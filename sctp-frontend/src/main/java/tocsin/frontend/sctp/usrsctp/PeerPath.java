package tocsin.frontend.sctp.usrsctp;

import java.util.HashMap;
import java.util.Map;

/**
 * The way to one peer, which usrsctp knows only by a number (its token), and the ports in use on
 * it.
 */
final class PeerPath {
  final int token;
  final PacketSocket packetSocket;
  final PacketAddresses addresses;
  final PathWindow window = new PathWindow();

  /**
   * How many channels use each pair of ports. There can be two, since a paused channel stays open
   * after its association has ended.
   */
  private final Map<Integer, Integer> portPairs = new HashMap<>();

  PeerPath(int token, PacketSocket packetSocket, PacketAddresses addresses) {
    this.token = token;
    this.packetSocket = packetSocket;
    this.addresses = addresses;
  }

  void add(int localPort, int remotePort) {
    portPairs.merge(pair(localPort, remotePort), 1, Integer::sum);
  }

  void remove(int localPort, int remotePort) {
    portPairs.computeIfPresent(pair(localPort, remotePort), (ports, n) -> n > 1 ? n - 1 : null);
  }

  boolean has(int localPort, int remotePort) {
    return portPairs.containsKey(pair(localPort, remotePort));
  }

  boolean isIdle() {
    return portPairs.isEmpty();
  }

  /** Packs two 16-bit ports into one map key. */
  private static int pair(int localPort, int remotePort) {
    return localPort << 16 | remotePort;
  }
}
