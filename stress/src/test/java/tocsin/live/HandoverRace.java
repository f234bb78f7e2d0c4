package tocsin.live;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.netty.channel.embedded.EmbeddedChannel;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IZ_Result;
import tocsin.engine.Octets;

/** A PDU that fills the allowance arrives while another leaves. Reading must not stay off. */
@JCStressTest
@Outcome(id = "2, true", expect = ACCEPTABLE, desc = "both received, and the channel reads")
@State
public class HandoverRace {
  private static final Octets HALF = Octets.of(new byte[Handover.MAX_WAITING_OCTETS / 2]);

  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
  private int received;
  private final Handover handover = new Handover(tasks::add, pdu -> received++);
  private final EmbeddedChannel channel = new EmbeddedChannel(handover);

  public HandoverRace() {
    eventLoop();
  }

  @Actor
  public final void eventLoop() {
    handover.channelRead(channel.pipeline().firstContext(), HALF);
  }

  @Actor
  public void receiver() {
    tasks.remove().run();
  }

  @Arbiter
  public void rest(IZ_Result result) {
    tasks.remove().run();
    channel.runPendingTasks();
    result.r1 = received;
    result.r2 = channel.config().isAutoRead();
  }
}
