package tocsin.frontend.sctp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static tocsin.frontend.sctp.Peer.S1_PORT;
import static tocsin.frontend.sctp.Peer.SBC_PORT;
import static tocsin.frontend.sctp.SctpTransport.MAX_MESSAGE_OCTETS;
import static tocsin.frontend.sctp.SctpTransport.S1AP_PPID;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.function.Executable;
import tocsin.engine.Octets;
import tocsin.frontend.sctp.stack.SctpTimers;
import tocsin.frontend.sctp.stack.TransportException;
import tocsin.frontend.sctp.stack.TransportKind;
import tocsin.testkit.Child;

/**
 * What every transport must do. It is a program because it runs in a namespace or in the guest,
 * whose addresses it changes. The checks mostly wait for timers, so they run side by side.
 */
final class Conformance {
  static final String PASSED = "all checks passed";
  private static final String HOME = "127.0.0.1";

  private final SctpTransport transport;

  private Conformance(SctpTransport transport) {
    this.transport = transport;
  }

  public static void main(String[] args) throws Exception {
    try (SctpTransport transport = SctpTransport.open(Peer.kind(args[0]))) {
      var checks = new Conformance(transport);
      List<Executable> all =
          new ArrayList<>(
              List.of(
                  checks::anotherProcess,
                  checks::silentPeerIsLost,
                  checks::timersDecideWhenASilentPeerIsLost,
                  checks::pauseOutlastsEveryTimerAndLosesNothing,
                  checks::closeDeliversWhatWasWritten,
                  checks::closeIsBoundedAndItsAbortLeavesNoStump,
                  checks::listenerIsOnlyOnItsAddress,
                  checks::listenersOnAllAddressesAndOnOne));
      if (transport.kind() == TransportKind.KERNEL) {
        all.addAll(new KernelChecks(transport).sideBySide());
      }
      runAll(all);
      if (transport.kind() == TransportKind.KERNEL) {
        new KernelChecks(transport).withOtherSysctls();
      }
    }
    System.out.println(PASSED);
  }

  static void ip(String arguments) {
    assertThat(Child.run(List.of("sh", "-c", "ip " + arguments)).err()).isEmpty();
  }

  private static void runAll(List<Executable> checks) throws Exception {
    List<Callable<Throwable>> tasks = new ArrayList<>();
    for (Executable check : checks) {
      tasks.add(() -> catchThrowable(check::execute));
    }
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Future<Throwable>> outcomes = threads.invokeAll(tasks);
    threads.shutdown();
    var failures = new AssertionError("checks failed");
    for (Future<Throwable> outcome : outcomes) {
      if (outcome.get() != null) {
        failures.addSuppressed(outcome.get());
      }
    }
    if (failures.getSuppressed().length > 0) {
      throw failures;
    }
  }

  private void anotherProcess() {
    String host = "127.0.0.3";
    Link link;
    try (Child echo = Peer.startEcho(transport.kind(), host)) {
      link = Link.connect(transport, host, S1_PORT, "127.0.0.4");
      assertThat(link.channel().remoteAddress()).isEqualTo(new InetSocketAddress(host, S1_PORT));
      assertThat(link.channel().localAddress().toString()).contains("127.0.0.4");
      for (int length : new int[] {1, 5000, 500_000, MAX_MESSAGE_OCTETS}) {
        link.assertEchoes(length);
      }

      link.channel().writeAndFlush(Link.message(MAX_MESSAGE_OCTETS + 1, 0));
      assertThat(link.nextText()).contains("1048577 octets: the limit is 1048576");
      ChannelFuture huge = link.channel().writeAndFlush(Link.message(3 << 20, 0));
      assertThat(huge.awaitUninterruptibly().cause()).hasMessageContaining("send buffer");
      link.assertEchoes(100);

      Link wrongPort = Link.connect(transport, host, SBC_PORT);
      wrongPort.channel().writeAndFlush(Link.message(10, 0));
      assertThat(wrongPort.next().toString()).contains("its PPID is 24, not 18");

      assertThatThrownBy(() -> transport.listen(Link.at(host, S1_PORT), S1AP_PPID, Peer::echo))
          .isInstanceOf(TransportException.class)
          .hasMessageMatching("cannot listen on 127.0.0.3:36412: .* is in use; .*");
      assertThat(echo.process().isAlive()).isTrue();
    }
    // Killed. The kernel says goodbye for its process; usrsctp's successor aborts.
    try (Child successor = Peer.startEcho(transport.kind(), host)) {
      if (transport.kind() == TransportKind.KERNEL) {
        assertThat(link.next()).isEqualTo(Link.CLOSED);
      } else {
        link.assertLost();
      }
      Link.connect(transport, host, S1_PORT).assertEchoes(500_000);
      assertThat(successor.process().isAlive()).isTrue();
    }
  }

  // RFC 9260 clause 8.1
  private void silentPeerIsLost() {
    ip("address add 192.0.2.9/32 dev lo");
    Pair pair = pair("192.0.2.9");
    ip("address del 192.0.2.9/32 dev lo");
    assertThat(pair.client.channel().closeFuture().awaitUninterruptibly(25, TimeUnit.SECONDS))
        .isTrue();
    pair.client.assertLost();
    pair.server.assertLost();
  }

  // RFC 9260 clause 8.1. The default timers take 7 to 14 s.
  private void timersDecideWhenASilentPeerIsLost() {
    var hasty = new SctpTimers(OptionalInt.of(100), 300, 300, 2);
    var patient = new SctpTimers(OptionalInt.of(60_000), 300, 1000, 6);
    try (SctpTransport first = SctpTransport.open(transport.kind(), 9901, hasty);
        SctpTransport second = SctpTransport.open(transport.kind(), 9902, patient)) {
      ip("address add 192.0.2.5/32 dev lo");
      Pair lasting = new Conformance(second).pair("192.0.2.5");
      Pair ordinary = pair("192.0.2.5");
      Pair brief = new Conformance(first).pair("192.0.2.5");
      ip("address del 192.0.2.5/32 dev lo");
      brief.client.assertLost();
      brief.server.assertLost();
      assertThat(ordinary.client.heardNothing()).isTrue();
      ordinary.client.assertLost();
      assertThat(lasting.client.heardNothing() && lasting.server.heardNothing()).isTrue();
      ip("address add 192.0.2.5/32 dev lo");
    }
  }

  // RFC 9260 clause 6.1: probing a closed window is no error.
  private void pauseOutlastsEveryTimerAndLosesNothing() throws InterruptedException {
    Pair pair = pair(HOME);
    pair.server.channel().config().setAutoRead(false);
    Channel sender = pair.client.channel();
    int length = 20_000;
    int sent = 0;
    for (long end = System.nanoTime() + 13_000_000_000L; System.nanoTime() < end; ) {
      if (sender.isWritable()) {
        sender.writeAndFlush(Link.message(length, sent++));
        assertThat(sent * length).as("octets under way").isLessThan(4 << 20);
      } else {
        Thread.sleep(5);
      }
    }
    assertThat(sender.isActive()).isTrue();
    assertThat(sender.isWritable()).isFalse();
    assertThat(pair.server.heardNothing()).isTrue();
    pair.server.channel().config().setAutoRead(true);
    for (int i = 0; i < sent; i++) {
      pair.server.expect(Link.message(length, i));
    }
    assertThat(sender.isWritable()).isTrue();
  }

  // RFC 9260 clause 9.2
  private void closeDeliversWhatWasWritten() throws InterruptedException {
    Thread.sleep(9000); // Until the other checks leave the processor alone.
    Pair pair = pair(HOME);
    for (int i = 0; i < 1000; i++) {
      pair.client.channel().write(Link.message(200, i));
    }
    pair.client.channel().close();
    for (int i = 0; i < 1000; i++) {
      pair.server.expect(Link.message(200, i));
    }
    assertThat(pair.server.next()).isEqualTo(Link.CLOSED);
    assertThat(pair.client.next()).isEqualTo(Link.CLOSED);
  }

  private void closeIsBoundedAndItsAbortLeavesNoStump() {
    Pair pair = pair(HOME);
    pair.server.channel().config().setAutoRead(false);
    Octets large = Link.message(MAX_MESSAGE_OCTETS, 0); // More than the window.
    ChannelFuture last = null;
    for (int i = 0; i < 10; i++) {
      last = pair.client.channel().writeAndFlush(large);
    }
    assertThat(pair.client.channel().close().awaitUninterruptibly(15, TimeUnit.SECONDS)).isTrue();
    assertThat(last.awaitUninterruptibly().isSuccess()).isFalse();
    pair.server.channel().config().setAutoRead(true);
    Object next = pair.server.next();
    while (large.equals(next)) {
      next = pair.server.next();
    }
    assertThat(next.getClass()).isEqualTo(SctpEvent.AssociationLost.class);
  }

  private void listenerIsOnlyOnItsAddress() {
    ip("address add 192.0.2.8/32 dev lo");
    transport.listen(Link.at(HOME, 3001), S1AP_PPID, Peer::echo);
    transport.listen(Link.at("192.0.2.8", 3002), S1AP_PPID, Peer::echo);
    assertThatThrownBy(() -> Link.connect(transport, "192.0.2.8", 3001))
        .isInstanceOf(ConnectException.class)
        .hasMessageMatching("cannot connect to 192.0.2.8:3001: (no answer|Connection refused).*");
    Link.connect(transport, HOME, 3001).assertEchoes(10);
    Link.connect(transport, "192.0.2.8", 3002).assertEchoes(10);
  }

  private void listenersOnAllAddressesAndOnOne() {
    ip("address add 192.0.2.6/32 dev lo");
    ip("address add 192.0.2.7/32 dev lo");
    try (SctpTransport own = SctpTransport.open(transport.kind(), 9900)) {
      Channel one = own.listen(Link.at(HOME, 3003), S1AP_PPID, Peer::echo);
      Link early = Link.connect(own, HOME, 3003);
      own.listen(Link.at("0.0.0.0", 3004), S1AP_PPID, Peer::echo);
      Link.connect(own, HOME, 3004).assertEchoes(10);
      Link.connect(own, "192.0.2.7", 3004, "192.0.2.6").assertEchoes(10);
      one.close().syncUninterruptibly();
      early.assertEchoes(10);
      // The JDK releases a closed socket only at its selector's next turn, and Linux accepts until
      // then.
      assertThatThrownBy(
              () -> {
                for (int tries = 0; tries < 20; tries++) {
                  Link.connect(own, HOME, 3003);
                  Thread.sleep(100);
                }
              })
          .isInstanceOf(ConnectException.class);
    }
  }

  private record Pair(Link client, Link server) {}

  private Pair pair(String host) {
    BlockingQueue<Link> accepted = new LinkedBlockingQueue<>();
    Channel listener =
        transport.listen(
            Link.at(host, 0),
            S1AP_PPID,
            channel -> {
              var link = new Link();
              link.joinTo(channel);
              accepted.add(link);
            });
    int port = ((InetSocketAddress) listener.localAddress()).getPort();
    var pair = new Pair(Link.connect(transport, host, port), Link.take(accepted));
    pair.server.channel().eventLoop().submit(() -> {}).syncUninterruptibly();
    return pair;
  }
}
