package tocsin.frontend.sctp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tocsin.frontend.sctp.SctpTransport.S1AP_PPID;

import java.io.IOException;
import java.net.ConnectException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tocsin.frontend.sctp.stack.TransportException;
import tocsin.frontend.sctp.stack.TransportKind;
import tocsin.testkit.Prerequisites;

/** What needs no privilege: UDP on loopback, within this process. */
class SctpTransportTest {
  private static final String HOME = "127.0.0.1";

  private SctpTransport transport;
  private int udpPort;

  static void requireUsrsctp() {
    try {
      SctpTransport.open(TransportKind.UDP).close();
    } catch (TransportException e) {
      Prerequisites.require(false, e.getMessage());
    }
  }

  @BeforeEach
  void open() throws IOException {
    requireUsrsctp();
    try (var free = new DatagramSocket(0, Link.ip(HOME))) {
      udpPort = free.getLocalPort();
    }
    transport = SctpTransport.open(TransportKind.UDP, udpPort);
    transport.listen(Link.at(HOME, 5001), S1AP_PPID, Peer::echo);
  }

  @AfterEach
  void close() {
    if (transport != null) {
      transport.close();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "::1                 | 5002 | ::1 is IPv6, which needs the transport kernel",
        "127.0.0.1,127.0.0.2 | 5002 | multihoming needs the transport kernel",
        "192.0.2.77          | 5002 | 192.0.2.77 is not an address of this host",
        "127.0.0.1           | 5001 | cannot listen on 127.0.0.1:5001: the port is in use"
      })
  void refusesToListen(String hosts, int port, String message) {
    assertThatThrownBy(() -> transport.listen(Link.at(hosts, port), S1AP_PPID, Peer::echo))
        .isInstanceOf(TransportException.class)
        .hasMessageStartingWith(message);
  }

  @Test
  void refusesAddressesThatCanNeverConnect() {
    assertThatThrownBy(() -> Link.connect(transport, "::1", 5001)).hasMessageContaining("IPv6");
    assertThatThrownBy(() -> Link.connect(transport, HOME, 0)).hasMessageContaining("own address");
    assertThatThrownBy(() -> Link.connect(transport, HOME, 5001, HOME, "127.0.0.2"))
        .hasMessageContaining("multihoming");
    var unresolved = List.of(InetSocketAddress.createUnresolved("mme.invalid", 5001));
    assertThatThrownBy(() -> transport.connect(unresolved, List.of(), S1AP_PPID, Peer::echo))
        .hasMessage("cannot resolve the host mme.invalid");
  }

  @Test
  void portWithoutListenerRefuses() {
    assertThatThrownBy(() -> Link.connect(transport, HOME, 5002))
        .isInstanceOf(ConnectException.class)
        .hasMessage("cannot connect to 127.0.0.1:5002: Connection refused");
  }

  // RFC 9260 clause 6.8
  @Test
  void aPacketWithAWrongChecksumIsDiscarded() throws IOException {
    try (var peer = new DatagramSocket(0, Link.ip(HOME))) {
      peer.connect(Link.ip(HOME), udpPort);
      peer.setSoTimeout(1000 * Link.PATIENCE_S);
      peer.send(init(/* tag= */ 1, /* checksumError= */ 1));
      peer.send(init(/* tag= */ 2, /* checksumError= */ 0));
      ByteBuffer initAck = ByteBuffer.allocate(1500);
      peer.receive(new DatagramPacket(initAck.array(), initAck.capacity()));
      assertThat(initAck.getShort(0)).as("the source port").isEqualTo((short) 5001);
      assertThat(initAck.getInt(4)).as("the verification tag").isEqualTo(2);
    }
  }

  /** Returns an INIT from port 6000 to port 5001. */
  private static DatagramPacket init(int tag, int checksumError) {
    byte[] packet =
        HexFormat.of()
            .parseHex("177013890000000000000000" + "0100001400000000000100000002000200000001");
    ByteBuffer.wrap(packet).putInt(16, tag);
    var crc = new CRC32C();
    crc.update(packet);
    ByteBuffer.wrap(packet).putInt(8, Integer.reverseBytes((int) crc.getValue()) + checksumError);
    return new DatagramPacket(packet, packet.length);
  }

  @Test
  void closingShutsAssociationsDownAndFreesThePorts() {
    try (SctpTransport other = SctpTransport.open(TransportKind.UDP, udpPort)) {
      Link link = Link.connect(other, HOME, 5001);
      link.assertEchoes(10);
      transport.close();
      assertThat(link.next()).isEqualTo(Link.CLOSED);
      assertThatThrownBy(() -> Link.connect(transport, HOME, 5001)).hasMessageContaining("closed");
      other.listen(Link.at(HOME, 5001), S1AP_PPID, Peer::echo);
      Link.connect(other, HOME, 5001).assertEchoes(10);
    }
  }

  @Test
  void tokensAreReusedWithoutHarmToStandingAssociations() {
    Link standing = Link.connect(transport, HOME, 5001);
    for (int i = 0; i < 1100; i++) {
      try (SctpTransport visitor = SctpTransport.open(TransportKind.UDP, udpPort)) {
        Link.connect(visitor, HOME, 5001, "127.0.%s.%s".formatted(1 + i / 200, 1 + i % 200));
      }
    }
    standing.assertEchoes(10);
    Link.connect(transport, HOME, 5001).assertEchoes(10);
  }
}
