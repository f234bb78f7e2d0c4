package tocsin.frontend.sctp.usrsctp;

import io.netty.channel.AbstractServerChannel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelId;
import io.netty.channel.DefaultChannelConfig;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import tocsin.frontend.sctp.stack.Addresses;
import tocsin.frontend.sctp.stack.SerialChannelId;
import tocsin.frontend.sctp.stack.TransportKind;

/** A listening usrsctp socket. */
final class UsrsctpListener extends AbstractServerChannel {
  // Where to look for a free port: clear of S1's, SBc's and those for connecting.
  private static final int FIRST_FREE_PORT = 10_000;
  private static final int FREE_PORTS = 19_000;
  private static final int FREE_PORT_TRIES = 100;

  private final UsrsctpStack stack;
  private final ChannelConfig config = new DefaultChannelConfig(this);
  private @Nullable UsrsctpSocket socket;
  private PortClaims.@Nullable Claim claim;
  private int ip;
  private int udpPort;
  private volatile int port;
  private volatile boolean open = true;

  UsrsctpListener(UsrsctpStack stack) {
    this.stack = stack;
  }

  /** Tells whether a packet for this SCTP port came to this listener's address. */
  boolean serves(UsrsctpStack receiver, PacketAddresses addresses) {
    return receiver == stack
        && addresses.localUdpPort() == udpPort
        && (ip == PacketAddresses.ANY_IP || ip == addresses.localIp());
  }

  /** Takes the association that a COOKIE ECHO has just made, if it has. */
  void accept(PeerPath path, int remotePort) {
    UsrsctpSocket accepted = socket == null ? null : socket.accept(path.token);
    if (accepted != null) {
      var channel = new UsrsctpChannel(this, stack);
      channel.adopt(accepted, path, port, remotePort);
      pipeline().fireChannelRead(channel).fireChannelReadComplete();
    }
  }

  @Override
  protected void doBind(SocketAddress address) throws IOException {
    var local = (InetSocketAddress) address;
    ip = PacketAddresses.ip(local.getAddress());
    udpPort = stack.openPacketSocket(ip);
    int chosen = local.getPort();
    boolean reserved = chosen != 0 && reserve(chosen);
    for (int i = 0; local.getPort() == 0 && !reserved && i < FREE_PORT_TRIES; i++) {
      chosen = FIRST_FREE_PORT + ThreadLocalRandom.current().nextInt(FREE_PORTS);
      reserved = reserve(chosen);
    }
    if (!reserved) {
      throw new BindException(Addresses.PORT_IN_USE);
    }
    socket = UsrsctpSocket.open(stack.timers);
    stack.runtime.listenerPorts.assign(chosen);
    socket.listen(stack.runtime.listenerPorts.swap(chosen));
    stack.runtime.listeners.put(chosen, this);
    stack.admit(chosen);
    port = chosen;
  }

  /** On UDP, whoever has the UDP port has every SCTP port behind it. */
  private boolean reserve(int wanted) throws IOException {
    if (stack.runtime.listeners.containsKey(wanted)) {
      return false;
    }
    if (stack.kind == TransportKind.UDP) {
      return true;
    }
    claim = PortClaims.claim(stack.kind, ip, wanted, wanted);
    return claim != null;
  }

  @Override
  protected void doClose() {
    open = false;
    stack.runtime.listeners.remove(port, this);
    if (socket != null) {
      socket.close();
      socket = null;
    }
    if (claim != null) {
      claim.release();
      claim = null;
    }
  }

  @Override
  protected ChannelId newId() {
    return SerialChannelId.next();
  }

  @Override
  protected void doBeginRead() {
    // Nothing to do: UsrsctpStack calls accept() when a COOKIE ECHO arrives.
  }

  @Override
  protected boolean isCompatible(EventLoop loop) {
    return loop == stack.runtime.loop;
  }

  @Override
  protected @Nullable SocketAddress localAddress0() {
    return port == 0 ? null : PacketAddresses.socketAddress(ip, port);
  }

  @Override
  public ChannelConfig config() {
    return config;
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public boolean isActive() {
    return open && port != 0;
  }
}
