package tocsin.frontend.sctp;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Structure;
import io.netty.util.concurrent.Future;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import tocsin.engine.Octets;

/** A program that holds many associations to an echoing {@link Peer}, again and again. */
public final class ManyAssociations {
  private static final int AT_ONCE = 250;

  private ManyAssociations() {}

  /** What glibc's {@code mallinfo2} returns. */
  @Structure.FieldOrder("counters")
  public static final class Heap extends Structure implements Structure.ByValue {
    public long[] counters = new long[10];
  }

  /**
   * Takes the transport, the number of associations, and the number of rounds. After a further
   * word, it is its own peer.
   */
  public static void main(String[] args) throws InterruptedException {
    int size = Integer.parseInt(args[1]);
    int rounds = Integer.parseInt(args[2]);
    try (SctpTransport transport = SctpTransport.open(Peer.kind(args[0]))) {
      if (args.length > 3) {
        transport.listen(Link.at("127.0.0.1", Peer.S1_PORT), SctpTransport.S1AP_PPID, Peer::echo);
      }
      round(transport, size);
      int descriptors = descriptors();
      long octets = allocatedOctets();
      for (int i = 1; i < rounds; i++) {
        round(transport, size);
      }
      assertThat(descriptors()).isLessThanOrEqualTo(descriptors);
      // One socket that the library keeps is 2 KB and more. The JVM's own needs vary by some MB.
      assertThat(allocatedOctets() - octets).isLessThan((4 << 20) + 100L * size * (rounds - 1));
    }
    System.out.println(Conformance.PASSED);
  }

  private static void round(SctpTransport transport, int size) throws InterruptedException {
    List<Link> links = new ArrayList<>();
    while (links.size() < size) {
      List<Future<?>> batch = new ArrayList<>();
      for (int i = 0; i < AT_ONCE && links.size() < size; i++) {
        var link = new Link();
        links.add(link);
        var peer = Link.at("127.0.0.1", Peer.S1_PORT);
        batch.add(transport.connect(peer, List.of(), SctpTransport.S1AP_PPID, link::joinTo));
      }
      batch.forEach(Future::syncUninterruptibly);
    }
    List<Octets> messages = links.stream().map(link -> Link.message(99, link.localPort())).toList();
    for (int i = 0; i < size; i++) {
      links.get(i).channel().writeAndFlush(messages.get(i));
    }
    for (int i = 0; i < size; i++) {
      links.get(i).expect(messages.get(i));
    }
    links.forEach(link -> link.channel().close());
    links.forEach(link -> assertThat(link.next()).isEqualTo(Link.CLOSED));
    Thread.sleep(200); // The library frees some things from a timer.
  }

  private static int descriptors() {
    return new File("/proc/self/fd").list().length;
  }

  private static long allocatedOctets() {
    var mallinfo = NativeLibrary.getInstance("c").getFunction("mallinfo2");
    return ((Heap) mallinfo.invoke(Heap.class, new Object[0])).counters[7];
  }
}
