package tocsin.taps.output;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import tocsin.engine.Network;
import tocsin.taps.air.Frame;

/** Sends each RRC message as a GSMTAP datagram. Nothing need listen at the address. */
public final class GsmtapSink extends FrameSink {
  private static final int MAX_DATAGRAM_BYTES = 1024;

  private final InetSocketAddress target;
  private final DatagramChannel channel;
  private final ByteBuffer datagram = ByteBuffer.allocateDirect(MAX_DATAGRAM_BYTES);

  /** Opens a socket, which the dispatcher closes. */
  public GsmtapSink(Network network, InetSocketAddress target) {
    super(network, "GSMTAP at " + target.getHostString() + ":" + target.getPort());
    this.target = target;
    if (target.isUnresolved()) {
      throw failure(new IOException("the host is unknown"));
    }
    try {
      // A connected socket would fail on the ICMP error that comes back if nothing listens.
      channel = DatagramChannel.open();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  void frame(Frame frame) throws IOException {
    datagram.clear().putLong(gsmtapFirstHalf(frame)).putLong(gsmtapSecondHalf(frame));
    datagram.put(frame.rrc().asByteBuffer());
    channel.send(datagram.flip(), target);
  }

  @Override
  void signalling(long timeMs, SignallingPdu signalling) {
    // GSMTAP has no type for S1AP or SBc-AP.
  }

  @Override
  void flush() {
    // Each datagram has left already.
  }

  @Override
  void close() throws IOException {
    channel.close();
  }
}
