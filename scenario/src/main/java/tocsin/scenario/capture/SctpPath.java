package tocsin.scenario.capture;

/**
 * The addresses and ports of an SCTP packet. A multihomed association has several paths each way.
 *
 * @param udpPorts for SCTP in UDP, the source port above the destination port; else 0
 */
record SctpPath(
    IpAddress source, IpAddress destination, int sourcePort, int destinationPort, int udpPorts) {

  SctpPath reversed() {
    return new SctpPath(
        destination, source, destinationPort, sourcePort, Integer.rotateLeft(udpPorts, 16));
  }

  /** Returns both SCTP ports as one number. They are the same on all paths of one direction. */
  int ports() {
    return sourcePort << 16 | destinationPort;
  }
}
