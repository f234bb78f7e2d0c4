package tocsin.frontend.live;

import io.netty.channel.Channel;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.TimeUnit;
import tocsin.frontend.sctp.SctpTransport;

/** An MME's link with a CBC that listens: it connects, and does so again after each end. */
@SuppressWarnings("FutureReturnValueIgnored") // Listeners see to the outcomes.
final class CbcConnection {
  private final MmeServer server;
  private final SctpTransport transport;
  private final List<InetSocketAddress> remote;
  private final List<InetAddress> local;
  private final PeerLog log;
  private final String name;
  private volatile long backOffMs = S1Connection.FIRST_BACK_OFF_MS;

  CbcConnection(
      MmeServer server,
      SctpTransport transport,
      List<InetSocketAddress> remote,
      List<InetAddress> local,
      PeerLog log) {
    this.server = server;
    this.transport = transport;
    this.remote = remote;
    this.local = local;
    this.log = log;
    name = "the CBC at " + PeerNames.name(remote.get(0));
  }

  /** Starts an attempt, without blocking. It throws if the addresses can never work. */
  void connect() {
    transport
        .connect(remote, local, SctpTransport.SBCAP_PPID, this::connected)
        .addListener(
            attempt -> {
              if (!attempt.isSuccess() && server.isServing()) {
                log.reportDown(name, name, attempt.cause().getMessage() + "; trying again", null);
                retry();
              }
            });
  }

  private void connected(Channel channel) {
    backOffMs = S1Connection.FIRST_BACK_OFF_MS;
    log.resolve(name, name);
    server.acceptCbc(channel);
    channel.closeFuture().addListener(closed -> retry());
  }

  private void retry() {
    long waitMs = backOffMs;
    backOffMs = Math.min(2 * waitMs, S1Connection.MAX_BACK_OFF_MS);
    if (server.isServing()) {
      server.schedule(
          TimeUnit.MILLISECONDS.toNanos(waitMs),
          (mme, nowMs) -> {
            if (server.isServing()) {
              connect();
            }
          });
    }
  }
}
