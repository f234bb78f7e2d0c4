package tocsin.scenario.capture;

import org.jspecify.annotations.Nullable;
import tocsin.scenario.capture.CaptureEvent.Air;
import tocsin.scenario.capture.CaptureEvent.Channel;
import tocsin.scenario.capture.CaptureEvent.Protocol;
import tocsin.scenario.capture.CaptureEvent.Signalling;
import tocsin.scenario.input.UserText;

/** Follows a frame from its link layer down to the layer that holds a PDU. */
final class Dissector {
  // Link types, as tcpdump.org lists them.
  private static final int BSD_LOOPBACK = 0;
  private static final int ETHERNET = 1;
  private static final int OLD_RAW_IP = 12;
  private static final int OPENBSD_RAW_IP = 14;
  private static final int RAW_IP = 101;
  private static final int OPENBSD_LOOPBACK = 108;
  private static final int LINUX_COOKED = 113;
  private static final int IPV4 = 228;
  private static final int IPV6 = 229;
  private static final int BARE_SCTP = 248;
  private static final int EXPORTED_PDU = 252;
  private static final int LINUX_COOKED_2 = 276;

  // Link types for private use, as srsRAN uses them. OpenAirInterface shares the first.
  private static final int USER_MAC_LTE = 147;
  private static final int USER_NAS = 148;
  private static final int USER_UDP = 149;
  private static final int USER_S1AP = 150;

  private static final int ETHERTYPE_IPV4 = 0x0800;
  private static final int ETHERTYPE_IPV6 = 0x86dd;
  private static final int UDP_HEADER_OCTETS = 8;

  /** RFC 6951 5.1. */
  private static final int SCTP_IN_UDP_PORT = 9899;

  private static final int MAX_BARE_ASSOCIATIONS = 1 << 17;

  private final Findings findings;
  private final IpLayer ip = new IpLayer();
  private final SctpLayer sctp;

  /** The associations of PDUs that come without SCTP, by their two ends or else by their file. */
  private final RecentMap<Ends, Integer> bareAssociations = new RecentMap<>(MAX_BARE_ASSOCIATIONS);

  private record Ends(Protocol protocol, String one, String other) {}

  Dissector(Findings findings, SctpLayer sctp) {
    this.findings = findings;
    this.sctp = sctp;
  }

  void read(Frame frame) {
    Bytes in = frame.bytes();
    switch (frame.linkType()) {
      case ETHERNET -> readEthertype(frame, in.u16(12), in.after(14));
      case LINUX_COOKED -> readEthertype(frame, in.u16(14), in.after(16));
      case LINUX_COOKED_2 -> readEthertype(frame, in.u16(0), in.after(20));
      case BSD_LOOPBACK, OPENBSD_LOOPBACK -> readIp(frame, in.after(4));
      case RAW_IP, OLD_RAW_IP, OPENBSD_RAW_IP, IPV4, IPV6 -> readIp(frame, in);
      case BARE_SCTP -> sctp.read(frame.id(), bareSctp(frame, null, in), 0);
      case EXPORTED_PDU -> readExported(frame, ExportedPdu.parse(in));
      case USER_MAC_LTE, USER_UDP -> findings.addAir(macLte(frame.id(), in), frame.snapped());
      case USER_S1AP -> addBare(frame, Protocol.S1AP, null, in);
      case USER_NAS -> {}
      default ->
          findings.unread(frame.id(), "of link type " + frame.linkType() + ", which is not read");
    }
  }

  private void readEthertype(Frame frame, int outerType, Bytes payload) {
    int type = outerType;
    int at = 0;
    // IEEE 802.1Q and 802.1ad, and the type that stacked tags had before the latter.
    for (; type == 0x8100 || type == 0x88a8 || type == 0x9100; at += 4) {
      type = payload.u16(at + 2);
    }
    if (type == ETHERTYPE_IPV4 || type == ETHERTYPE_IPV6) {
      readIp(frame, payload.after(at));
    }
  }

  private void readIp(Frame frame, Bytes in) {
    IpPacket packet = ip.read(frame.id().timeNs(), in);
    if (packet == null) {
      return;
    }
    switch (packet.protocol()) {
      case IpPacket.SCTP -> sctp.read(frame.id(), packet, 0);
      case IpPacket.UDP -> readUdp(frame.id(), packet);
      case IpPacket.ESP -> findings.unread(frame.id(), "in IPsec ESP; capture inside the tunnel");
      default -> {}
    }
  }

  private void readUdp(FrameId frame, IpPacket packet) {
    Bytes in = packet.payload();
    Bytes payload = in.after(UDP_HEADER_OCTETS);
    if (in.u16(0) == SCTP_IN_UDP_PORT
        || in.u16(2) == SCTP_IN_UDP_PORT
        || SctpLayer.isSctp(payload)) {
      sctp.read(frame, packet.carrying(IpPacket.SCTP, payload), in.i32(0));
    } else if (Gsmtap.isAir(payload)) {
      Air air = Gsmtap.parse(frame, packet.source().toString(), payload);
      findings.addAir(air, packet.snapped());
    }
  }

  /** The framing may stand alone, follow its signature, or follow a UDP header and that. */
  private static @Nullable Air macLte(FrameId frame, Bytes in) {
    Bytes datagram = MacLte.hasSignature(in) ? in : in.after(UDP_HEADER_OCTETS);
    return MacLte.hasSignature(datagram)
        ? MacLte.parseDatagram(frame, frame.file(), datagram)
        : MacLte.parse(frame, frame.file(), 0, in);
  }

  private void readExported(Frame frame, ExportedPdu pdu) {
    Bytes in = pdu.payload();
    SctpPath path = pdu.path();
    FrameId id = frame.id();
    String address = path == null ? id.file() : path.source().toString();
    // One dissector goes by several spellings, such as lte-rrc.pcch and lte_rrc.pcch.
    switch (UserText.fold(pdu.dissector())) {
      case "s1ap" -> addBare(frame, Protocol.S1AP, path, in);
      case "sbcap" -> addBare(frame, Protocol.SBCAP, path, in);
      case "sctpppi" -> addBare(frame, SctpLayer.protocol(pdu.tableKey(), 0, 0), path, in);
      case "sctpport" -> addBare(frame, SctpLayer.protocol(0, pdu.tableKey(), 0), path, in);
      case "sctp" -> sctp.read(id, bareSctp(frame, path, in), 0);
      case "ip", "ipv6" -> readIp(frame, in);
      case "eth", "ethwithoutfcs", "ethwithfcs", "ethmaybefcs" ->
          readEthertype(frame, in.u16(12), in.after(14));
      case "gsmtap", "udpport", "maclteudp" ->
          findings.addAir(Gsmtap.parse(id, address, in), frame.snapped());
      case "maclteframed" -> findings.addAir(MacLte.parse(id, address, 0, in), frame.snapped());
      case "lterrcbcchdlsch" -> addRrc(frame, address, Channel.BCCH_DL_SCH, in);
      case "lterrcpcch" -> addRrc(frame, address, Channel.PCCH, in);
      default -> {}
    }
  }

  private void addRrc(Frame frame, String address, Channel channel, Bytes pdu) {
    AirSource source = new AirSource(address, 0);
    findings.addAir(Gsmtap.air(frame.id(), source, channel, -1, -1, pdu), frame.snapped());
  }

  private static IpPacket bareSctp(Frame frame, @Nullable SctpPath path, Bytes in) {
    return path == null
        ? new IpPacket(IpAddress.NONE, IpAddress.NONE, IpPacket.SCTP, in, frame.snapped())
        : new IpPacket(path.source(), path.destination(), IpPacket.SCTP, in, frame.snapped());
  }

  /** Adds a PDU that the file holds without its SCTP packet. */
  private void addBare(
      Frame frame, @Nullable Protocol protocol, @Nullable SctpPath path, Bytes pdu) {
    if (protocol == null || pdu.length() == 0) {
      return;
    }
    if (frame.snapped()) {
      findings.snapped(frame.id());
      return;
    }
    String source = null;
    String destination = null;
    Ends ends = new Ends(protocol, frame.id().file(), "");
    if (path != null) {
      source = path.source().withPort(path.sourcePort());
      destination = path.destination().withPort(path.destinationPort());
      boolean inOrder = source.compareTo(destination) < 0;
      ends = new Ends(protocol, inOrder ? source : destination, inOrder ? destination : source);
    }
    Integer association = bareAssociations.get(ends);
    if (association == null) {
      association = findings.nextAssociation();
      bareAssociations.put(ends, association);
    }
    findings.add(
        new Signalling(frame.id(), protocol, association, source, destination, -1, pdu.toOctets()));
  }
}
