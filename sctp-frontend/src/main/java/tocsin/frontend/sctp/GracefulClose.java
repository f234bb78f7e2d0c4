package tocsin.frontend.sctp;

import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * Makes {@code close()} send what was written and then SHUTDOWN (RFC 9260 clause 9.2), and abort if
 * that takes too long. What the peer sends meanwhile is discarded.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The caller's promise has the outcome.
final class GracefulClose extends ChannelDuplexHandler {
  /** Starts the SHUTDOWN exchange. */
  interface Shutdown {
    void start() throws IOException;
  }

  private final Shutdown shutdown;
  private final Runnable abort;
  private final long timeoutMs;
  private int pendingWrites;
  private boolean closing;

  GracefulClose(Shutdown shutdown, Runnable abort, long timeoutMs) {
    this.shutdown = shutdown;
    this.abort = abort;
    this.timeoutMs = timeoutMs;
  }

  @Override
  public void write(ChannelHandlerContext ctx, Object msg, ChannelPromise promise) {
    if (closing) {
      promise.setFailure(new ClosedChannelException());
      return;
    }
    pendingWrites++;
    ctx.write(msg, promise.unvoid().addListener(written -> writeEnded()));
  }

  @Override
  public void channelRead(ChannelHandlerContext ctx, Object msg) {
    if (!closing) {
      ctx.fireChannelRead(msg);
    }
  }

  /**
   * Keeps reading while closing, even if reading is paused, since only a read reveals that the peer
   * has agreed.
   */
  @Override
  public void channelReadComplete(ChannelHandlerContext ctx) {
    if (closing) {
      ctx.read();
    }
    ctx.fireChannelReadComplete();
  }

  @Override
  public void close(ChannelHandlerContext ctx, ChannelPromise promise) {
    if (!ctx.channel().isActive()) {
      ctx.close(promise);
      return;
    }
    ctx.channel().closeFuture().addListener(closed -> promise.trySuccess());
    if (closing) {
      return;
    }
    closing = true;
    Future<?> deadline = ctx.executor().schedule(abort, timeoutMs, TimeUnit.MILLISECONDS);
    ctx.channel().closeFuture().addListener(closed -> deadline.cancel(false));
    ctx.read();
    if (pendingWrites == 0) {
      startShutdown();
    } else {
      ctx.flush();
    }
  }

  private void writeEnded() {
    if (--pendingWrites == 0 && closing) {
      startShutdown();
    }
  }

  private void startShutdown() {
    try {
      shutdown.start();
    } catch (IOException alreadyEnded) {
      abort.run();
    }
  }
}
