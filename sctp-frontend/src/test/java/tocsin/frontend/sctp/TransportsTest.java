package tocsin.frontend.sctp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tocsin.testkit.Capture;
import tocsin.testkit.Child;
import tocsin.testkit.Guest;
import tocsin.testkit.Namespace;
import tocsin.testkit.Prerequisites;
import tocsin.testkit.RunsAlone;

/** The transports, between processes, in namespaces and in the guest. */
class TransportsTest {
  private static final String HOME = "127.0.0.1";

  @Test
  @RunsAlone
  void allTransportsConform() {
    try (Namespace forRaw = namespace();
        Namespace forUdp = namespace();
        Child kernel = Child.start(Guest.command(Peer.java(Conformance.class, "kernel")));
        Child raw = forRaw.start(Peer.java(Conformance.class, "raw"));
        Child udp = forUdp.start(Peer.java(Conformance.class, "udp"))) {
      assertPasses(raw);
      assertPasses(udp);
      assertPasses(kernel);
    }
  }

  @Test
  void userlandAndLinuxUnderstandEachOther(@TempDir Path folder) {
    String script =
        """
        sysctl -qw net.sctp.udp_port=9899
        %1$s &
        %2$s
        sysctl -qw net.sctp.encap_port=9899
        %2$s && echo both directions
        wait
        """
            .formatted(
                Guest.quoted(peer("echo", "kernel", Guest.GUEST_IP)),
                Guest.quoted(peer("ask", "kernel", Guest.NAMESPACE_IP)));
    try (Namespace net = namespace()) {
      List<String> boot = Guest.linkedTo(net, List.of("bash", "-ec", script));
      try (Capture capture = Capture.start(net, Guest.LINK, folder.resolve("link.pcapng"));
          Child rawEcho = listening(net, "raw", Guest.NAMESPACE_IP);
          Child udpEcho = listening(net, "udp", Guest.NAMESPACE_IP);
          Child guest = Child.start(boot)) {
        guest.awaitOutput("listening");
        guest.awaitOutput("both directions");
        assertEchoed(net.start(peer("ask", "raw", Guest.GUEST_IP)));
        assertEchoed(net.start(peer("ask", "udp", Guest.GUEST_IP)));
        guest.process().destroy();
        guest.await();
        assertThat(List.of(rawEcho, udpEcho)).allMatch(echo -> echo.process().isAlive());
        assertWire(capture);
      }
    }
  }

  /** Four associations: raw and udp, each opened once from either side. */
  private static void assertWire(Capture capture) {
    List<String[]> packets =
        capture
            .fields(
                "sctp && !icmp",
                "ip.src",
                "ip.proto",
                "sctp.checksum.status",
                "sctp.chunk_type",
                "sctp.data_payload_proto_id",
                "sctp.data_sid",
                "sctp.init_nr_out_streams",
                "ip.len")
            .stream()
            .map(line -> line.split("\t", -1))
            .toList();
    assertThat(values(packets, 2)).containsOnly("1");
    assertThat(values(packets, 4)).containsOnly("18");
    assertThat(values(packets, 5)).containsOnly("0x0000");
    assertThat(values(packets, 6)).containsOnly("2");
    assertThat(values(packets, 7)).allMatch(length -> Integer.parseInt(length) <= 1500);
    for (String source : List.of(Guest.GUEST_IP, Guest.NAMESPACE_IP)) {
      for (String protocol : List.of("132", "17")) {
        var sent = packets.stream().filter(p -> p[0].equals(source) && p[1].equals(protocol));
        assertThat(values(sent.toList(), 3))
            .as("DATA, INIT, SHUTDOWN and its ACK from %s over %s, and no ABORT", source, protocol)
            .contains("0", "1", "7", "8")
            .doesNotContain("6");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"raw", "udp"})
  @RunsAlone
  void tenThousandAssociationsComeAndGoBesideAnotherProcess(String kind) {
    try (Namespace net = namespace();
        Child echo = listening(net, kind, HOME);
        Child large = net.start(Peer.java(ManyAssociations.class, kind, 10_000, 1));
        Child small = net.start(Peer.java(ManyAssociations.class, kind, 500, 10))) {
      assertPasses(large);
      assertPasses(small);
      assertThat(echo.process().isAlive()).isTrue();
    }
  }

  @Test
  void oneProcessHoldsMoreThanTheFortyThousandAssociationsThatUsrsctpAllows() {
    try (Namespace net = namespace();
        Child bothEnds = net.start(Peer.java(ManyAssociations.class, "udp", 20_100, 1, "alone"))) {
      assertPasses(bothEnds);
    }
  }

  @Test
  void largeMessagesSurviveLoss() {
    try (Namespace net = namespace();
        Child raw = listening(net, "raw", HOME);
        Child udp = listening(net, "udp", HOME)) {
      net.dropPercent(5);
      Child overRaw = net.start(peer("ask", "raw", HOME));
      assertEchoed(net.start(peer("ask", "udp", HOME)));
      assertEchoed(overRaw);
      assertThat(net.droppedPackets()).isGreaterThan(20);
      assertThat(List.of(raw, udp)).allMatch(echo -> echo.process().isAlive());
    }
  }

  // RFC 9260 8.4: a peer answers a HEARTBEAT of an association that it does not have with ABORT.
  @Test
  void aHandshakeSurvivesLostPackets() {
    try (Namespace net = namespace();
        Child echo = listening(net, "udp", HOME)) {
      Prerequisites.requireTool("nft", "nftables");
      // The first chunk's type is 20 octets into the UDP datagram: INIT is 1 and COOKIE ECHO 10.
      net.shell(
          "nft 'add table inet loss; add chain inet loss in { type filter hook prerouting priority 0; };"
              + " add rule inet loss in udp dport 9899 @th,160,8 { 1, 10 } numgen inc mod 1000 { 0, 2, 3 } counter drop'");
      assertEchoed(net.start(peer("ask", "udp", HOME)));
      assertThat(net.droppedPackets()).isEqualTo(3);
      assertThat(echo.process().isAlive()).isTrue();
    }
  }

  @Test
  void autoSaysWhatItTookAndWhy() {
    try (Namespace net = namespace();
        Child privileged = net.start(peer("echo", "auto", HOME))) {
      privileged.awaitOutput("transport raw, since kernel needs the kernel's SCTP module");
      List<String> command = new ArrayList<>(List.of("setpriv", "--bounding-set=-net_raw"));
      command.addAll(peer("echo", "auto", HOME));
      try (Child plain = net.start(command)) {
        plain.awaitOutput("transport udp (port 9899), since kernel needs");
        plain.awaitOutput("; and raw needs CAP_NET_RAW");
      }
    }
  }

  @Test
  void autoSaysWhatToInstall() {
    // The mounts are the guest's own.
    String script =
        "for file in /usr/lib/*/lib{usr,}sctp.so.?; do mount -n --bind /dev/null $file; done; "
            + Guest.quoted(peer("echo", "auto", HOME));
    assertThat(Child.run(Guest.command(List.of("bash", "-ec", script))).out())
        .startsWith("no SCTP transport can work here: kernel needs libsctp.so.1")
        .contains("libsctp1", "libusrsctp2")
        .hasLineCount(1);
  }

  private static Namespace namespace() {
    Prerequisites.require(!new File("/proc/net/sctp").exists(), "raw needs a kernel without SCTP");
    SctpTransportTest.requireUsrsctp();
    return Namespace.create();
  }

  private static List<String> peer(String role, String kind, String host) {
    return Peer.java(Peer.class, role, kind, host);
  }

  private static Child listening(Namespace net, String kind, String host) {
    Child echo = net.start(peer("echo", kind, host));
    echo.awaitOutput("listening");
    return echo;
  }

  private static List<String> values(List<String[]> packets, int field) {
    return packets.stream()
        .flatMap(packet -> List.of(packet[field].split(",")).stream())
        .filter(value -> !value.isEmpty())
        .distinct()
        .toList();
  }

  private static void assertEchoed(Child asking) {
    try (asking) {
      Child.Result result = asking.await();
      assertThat(result.out() + result.err()).endsWith("echoed\n");
    }
  }

  /** Any warning, from the JVM or from Netty, fails it too. */
  private static void assertPasses(Child checks) {
    Child.Result result = checks.await();
    assertThat(result.out() + result.err()).isEqualTo(Conformance.PASSED + "\n");
  }
}
