package tocsin.frontend.sctp.kernel;

import io.netty.channel.ChannelId;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.sctp.nio.NioSctpServerChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.SocketAddress;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import tocsin.frontend.sctp.stack.Addresses;
import tocsin.frontend.sctp.stack.AssociationChannel;
import tocsin.frontend.sctp.stack.HostRequirements;
import tocsin.frontend.sctp.stack.Libc;
import tocsin.frontend.sctp.stack.SctpParameters;
import tocsin.frontend.sctp.stack.SctpStack;
import tocsin.frontend.sctp.stack.SctpTimers;
import tocsin.frontend.sctp.stack.SerialChannelId;
import tocsin.frontend.sctp.stack.TransportException;

/** Linux's SCTP, through Netty and the JDK. */
public final class KernelStack implements SctpStack {
  private static final int MAX_THREADS = 4;

  private final SctpTimers timers;
  private final AtomicInteger associations = new AtomicInteger();
  private final int sendBufferOctets;
  private final EventLoopGroup threads =
      new MultiThreadIoEventLoopGroup(
          Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors()),
          new DefaultThreadFactory("tocsin-sctp", true),
          NioIoHandler.newFactory());

  private KernelStack(SctpTimers timers, int sendBufferOctets) {
    this.timers = timers;
    this.sendBufferOctets = sendBufferOctets;
  }

  public static KernelStack open(SctpTimers timers) {
    HostRequirements.check();
    int probe = Libc.socket(Libc.AF_INET, Libc.SOCK_STREAM, Libc.IPPROTO_SCTP);
    if (probe < 0) {
      throw new TransportException(
          "needs the kernel's SCTP module (run `modprobe sctp` on the host)");
    }
    try {
      KernelSockets.tune(probe, timers, timers.heartbeatMsBeside(0));
      KernelSockets.openChannel(timers, timers.heartbeatMsBeside(0)).close();
      return new KernelStack(timers, Libc.option(probe, Libc.SOL_SOCKET, Libc.SO_SNDBUF, 4));
    } catch (UnsupportedOperationException e) {
      throw new TransportException(
          "needs libsctp.so.1 (install the package libsctp1, or lksctp-tools)");
    } catch (IOException e) {
      throw new TransportException("cannot open a socket (" + e.getMessage() + ")");
    } finally {
      Libc.close(probe);
    }
  }

  @Override
  public EventLoopGroup threads() {
    return threads;
  }

  @Override
  public void checkSupported(List<InetAddress> addresses) {
    // Both families, and any number.
  }

  @Override
  public AssociationChannel newAssociation(List<InetAddress> furtherAddresses) {
    try {
      var socket = KernelSockets.openChannel(timers, nextHeartbeatMs());
      return counted(new KernelChannel(null, socket, furtherAddresses, sendBufferOctets));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public ServerChannel newListener(List<InetAddress> furtherAddresses) {
    return new Listener(furtherAddresses);
  }

  @Override
  public void close() {
    threads.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(SctpParameters.STOP_MS);
  }

  private int nextHeartbeatMs() {
    return timers.heartbeatMsBeside(associations.get());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Counting cannot fail.
  private KernelChannel counted(KernelChannel channel) {
    associations.incrementAndGet();
    channel.closeFuture().addListener(closed -> associations.decrementAndGet());
    return channel;
  }

  /** Accepted sockets inherit the options of this one. */
  private final class Listener extends NioSctpServerChannel {
    private final List<InetAddress> furtherAddresses;
    private int fd;

    Listener(List<InetAddress> furtherAddresses) {
      this.furtherAddresses = furtherAddresses;
    }

    @Override
    protected ChannelId newId() {
      return SerialChannelId.next();
    }

    @Override
    protected void doBind(SocketAddress address) throws IOException {
      fd = KernelSockets.tuneListener(javaChannel(), timers, nextHeartbeatMs());
      try {
        javaChannel().bind(address, Integer.MAX_VALUE); // Linux caps it at net.core.somaxconn.
        for (InetAddress further : furtherAddresses) {
          javaChannel().bindAddress(further);
        }
      } catch (BindException e) {
        throw KernelSockets.isInUse(e) ? new BindException(Addresses.PORT_IN_USE) : e;
      }
    }

    @Override
    protected int doReadMessages(List<Object> accepted) throws IOException {
      var socket = javaChannel().accept();
      if (socket == null) {
        return 0;
      }
      accepted.add(counted(new KernelChannel(this, socket, List.of(), sendBufferOctets)));
      KernelSockets.setHeartbeat(fd, nextHeartbeatMs());
      return 1;
    }
  }
}
