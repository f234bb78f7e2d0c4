package tocsin.frontend.live;

import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tocsin.frontend.sctp.SctpEvent;
import tocsin.frontend.sctp.stack.AssociationChannel;
import tocsin.frontend.sctp.stack.TransportException;

/** The last handler of each pipeline: it puts what went wrong with the association into words. */
@SuppressWarnings("FutureReturnValueIgnored") // Listeners see to the outcomes.
final class AssociationErrorHandler extends ChannelDuplexHandler {
  private final Consumer<String> problems;
  private final Consumer<String> ended;
  private @Nullable String loss;

  /** {@code ended} hears once how the association ended, and {@code problems} all else. */
  AssociationErrorHandler(Consumer<String> problems, Consumer<String> ended) {
    this.problems = problems;
    this.ended = ended;
  }

  /** Aborts an association, as a {@code misbehave} step asks. Any thread may call it. */
  static void abortOnRequest(Channel channel) {
    Threads.post(
        channel.eventLoop(),
        () -> {
          channel
              .pipeline()
              .fireUserEventTriggered(
                  new SctpEvent.AssociationLost("we aborted it, misbehaving on request"));
          ((AssociationChannel) channel).abort();
        });
  }

  @Override
  public void write(ChannelHandlerContext ctx, Object msg, ChannelPromise promise) {
    ctx.write(
        msg,
        promise
            .unvoid()
            .addListener(
                written -> {
                  if (written.cause() instanceof TransportException refusal) {
                    problems.accept("cannot send: " + refusal.getMessage());
                  }
                }));
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
    if (event instanceof SctpEvent.MessageRefused refused) {
      problems.accept(refused.reason());
    } else if (event instanceof SctpEvent.AssociationLost lost && loss == null) {
      loss = lost.reason();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
    loss = "internal error: " + cause;
    ctx.close();
  }

  @Override
  public void channelInactive(ChannelHandlerContext ctx) {
    ended.accept(loss == null ? "it was shut down" : loss);
  }
}
