package tocsin.frontend.live;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.util.ArrayDeque;
import java.util.concurrent.TimeUnit;
import tocsin.signalling.enb.EnbAction;
import tocsin.signalling.enb.EnbCounters;
import tocsin.signalling.enb.MisbehavingEnbs;
import tocsin.signalling.misbehave.Fault;
import tocsin.signalling.misbehave.NodeMisbehaviour;

/**
 * Makes one association of an eNB misbehave: it holds requests back, gives them their faults, and
 * aborts. Only a fleet that may misbehave has it in its pipelines.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The tasks cannot fail.
final class MisbehaveHandler extends ChannelInboundHandlerAdapter {
  /** With more, the oldest is released early, which bounds the memory and drops nothing. */
  static final int MAX_HELD = 10_000;

  private record Held(long dueNanos, EnbAction action) {}

  private final S1Connection connection;
  private final MisbehavingEnbs enbs;

  /** Called directly, since a held request is applied even after the pipeline has gone. */
  private final ShardDispatchHandler next;

  private final ArrayDeque<Held> held = new ArrayDeque<>(0);
  private boolean timerSet;

  MisbehaveHandler(S1Connection connection, MisbehavingEnbs enbs, ShardDispatchHandler next) {
    this.connection = connection;
    this.enbs = enbs;
    this.next = next;
  }

  @Override
  public void channelRead(ChannelHandlerContext ctx, Object msg) {
    EnbAction action = (EnbAction) msg;
    NodeMisbehaviour.Treatment treatment =
        enbs.treat(connection.enbIndex, action, connection.fleet.engine.nowMs());
    if (treatment != null) {
      connection.fleet.counters.count(EnbCounters.Counter.MISBEHAVIOURS);
      connection.report(treatment.description());
      hold(ctx, withFault(action, treatment.fault(), ctx.channel()), treatment.delayMs());
    } else if (!held.isEmpty() && action.hasAnswer()) {
      hold(ctx, action, 0);
    } else {
      ctx.fireChannelRead(action);
    }
  }

  private EnbAction withFault(EnbAction action, Fault fault, Channel channel) {
    EnbAction faulty = enbs.withFault(action, fault);
    return fault.disconnect()
        ? new EnbAction.Wrapped(
            faulty, () -> {}, () -> AssociationErrorHandler.abortOnRequest(channel))
        : faulty;
  }

  private void hold(ChannelHandlerContext ctx, EnbAction action, long delayMs) {
    held.add(new Held(System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(delayMs), action));
    if (held.size() > MAX_HELD) {
      connection.report("cut a delay short, as " + MAX_HELD + " requests are held back");
      next.channelRead(ctx, held.remove().action());
    }
    releaseDue(ctx);
  }

  /** Only the oldest is ever released, so none overtakes another. */
  private void releaseDue(ChannelHandlerContext ctx) {
    while (!held.isEmpty() && held.element().dueNanos() - System.nanoTime() <= 0) {
      next.channelRead(ctx, held.remove().action());
    }
    if (!held.isEmpty() && !timerSet) {
      timerSet = true;
      Runnable wake =
          () -> {
            timerSet = false;
            releaseDue(ctx);
          };
      ctx.executor()
          .schedule(wake, held.element().dueNanos() - System.nanoTime(), TimeUnit.NANOSECONDS);
    }
  }
}
