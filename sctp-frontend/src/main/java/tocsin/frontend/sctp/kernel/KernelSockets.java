package tocsin.frontend.sctp.kernel;

import static tocsin.frontend.sctp.stack.Libc.IPPROTO_SCTP;
import static tocsin.frontend.sctp.stack.Libc.SOL_SOCKET;
import static tocsin.frontend.sctp.stack.NativeBuffer.struct;
import static tocsin.frontend.sctp.stack.NativeBuffer.struct32;

import com.sun.nio.sctp.SctpChannel;
import com.sun.nio.sctp.SctpServerChannel;
import com.sun.nio.sctp.SctpStandardSocketOptions;
import com.sun.nio.sctp.SctpStandardSocketOptions.InitMaxStreams;
import java.io.File;
import java.io.IOException;
import java.net.BindException;
import java.nio.ByteBuffer;
import tocsin.frontend.sctp.stack.Libc;
import tocsin.frontend.sctp.stack.SctpParameters;
import tocsin.frontend.sctp.stack.SctpTimers;

/**
 * Applies {@link SctpParameters} and {@link SctpTimers} to the JDK's SCTP sockets.
 *
 * <p>The JDK offers no option for timers and hides the descriptor. So we mark the socket with a
 * stream count that no other has, and look for the descriptor that shows it. That needs no JVM
 * flag.
 */
final class KernelSockets {
  private static final int SCTP_RTOINFO = 0;
  private static final int SCTP_ASSOCINFO = 1;
  private static final int SCTP_INITMSG = 2;
  private static final int SCTP_NODELAY = 3;
  private static final int SCTP_PEER_ADDR_PARAMS = 9;
  private static final int SCTP_EVENTS = 11;
  private static final int SPP_HB_ENABLE = 1;

  private static final int MARK = 54_321;

  /** The first two fields of a marked sctp_initmsg: its 16-bit counts of streams out and in. */
  private static final int MARKED_STREAM_COUNTS = MARK << 16 | MARK;

  private static final InitMaxStreams MARKED = InitMaxStreams.create(MARK, MARK);

  private KernelSockets() {}

  /** Opens a tuned socket. Synchronized, since only one may bear the mark at a time. */
  static synchronized SctpChannel openChannel(SctpTimers timers, int heartbeatMs)
      throws IOException {
    // Linux hands out the lowest free descriptor, so the socket gets this one unless another thread
    // opens a file in between.
    int likely = Libc.check(Libc.eventfd(0, Libc.NONBLOCK_CLOEXEC));
    Libc.close(likely);
    SctpChannel socket = SctpChannel.open();
    try {
      socket.setOption(SctpStandardSocketOptions.SCTP_INIT_MAXSTREAMS, MARKED);
      tune(isMarked(likely) ? likely : findMarked(), timers, heartbeatMs);
      return socket;
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  /** Tunes a listener, and returns its descriptor. */
  static synchronized int tuneListener(SctpServerChannel socket, SctpTimers timers, int heartbeatMs)
      throws IOException {
    socket.setOption(SctpStandardSocketOptions.SCTP_INIT_MAXSTREAMS, MARKED);
    int fd = findMarked();
    tune(fd, timers, heartbeatMs);
    // Lets a restarted process bind while the old listener's associations are still closing.
    set(fd, SOL_SOCKET, Libc.SO_REUSEADDR, struct32(1));
    return fd;
  }

  /** The structures are those of linux/sctp.h. Each zero leaves a value as it is. */
  static void tune(int fd, SctpTimers timers, int heartbeatMs) throws IOException {
    ByteBuffer init = struct(8);
    init.putShort((short) SctpParameters.OUTBOUND_STREAMS)
        .putShort((short) SctpParameters.MAX_INBOUND_STREAMS);
    init.putShort((short) SctpParameters.MAX_INIT_ATTEMPTS).putShort((short) timers.rtoMaxMs());
    set(fd, IPPROTO_SCTP, SCTP_INITMSG, init);

    ByteBuffer rto = struct(16).putInt(0).putInt(timers.rtoInitialMs());
    set(fd, IPPROTO_SCTP, SCTP_RTOINFO, rto.putInt(timers.rtoMaxMs()).putInt(timers.rtoMinMs()));

    short retransmissions = (short) timers.maxRetransmissions();
    set(fd, IPPROTO_SCTP, SCTP_ASSOCINFO, struct(20).putShort(4, retransmissions));
    set(fd, IPPROTO_SCTP, SCTP_PEER_ADDR_PARAMS, struct(156).putShort(136, retransmissions));
    setHeartbeat(fd, heartbeatMs);

    // Each message's PPID, changes of the association, and the peer's SHUTDOWN.
    set(fd, IPPROTO_SCTP, SCTP_EVENTS, ByteBuffer.wrap(new byte[] {1, 1, 0, 0, 0, 1}));
    set(fd, IPPROTO_SCTP, SCTP_NODELAY, struct32(1));

    // Linux caps a buffer's size and then doubles it.
    set(fd, SOL_SOCKET, Libc.SO_SNDBUF, struct32(SctpParameters.SEND_BUFFER_OCTETS / 2));
    set(fd, SOL_SOCKET, Libc.SO_RCVBUF, struct32(SctpParameters.RECEIVE_BUFFER_OCTETS));
  }

  static void setHeartbeat(int fd, int intervalMs) throws IOException {
    ByteBuffer path = struct(156).putInt(132, intervalMs).putInt(146, SPP_HB_ENABLE);
    set(fd, IPPROTO_SCTP, SCTP_PEER_ADDR_PARAMS, path);
  }

  /** The JDK throws the same class for a port in use, a foreign address and a forbidden port. */
  static boolean isInUse(BindException e) {
    return String.valueOf(e.getMessage()).contains(Libc.strerror(Libc.EADDRINUSE));
  }

  private static void set(int fd, int level, int name, ByteBuffer value) throws IOException {
    Libc.check(Libc.setOption(fd, level, name, value));
  }

  private static boolean isMarked(int fd) {
    return Libc.option(fd, IPPROTO_SCTP, SCTP_INITMSG, 8) == MARKED_STREAM_COUNTS;
  }

  private static int findMarked() throws IOException {
    String[] open = new File("/proc/self/fd").list();
    for (int i = open == null ? -1 : open.length - 1; i >= 0; i--) {
      int fd = Integer.parseInt(open[i]);
      if (isMarked(fd)) {
        return fd;
      }
    }
    throw new IOException("the socket is not in /proc/self/fd; is /proc mounted?");
  }
}
