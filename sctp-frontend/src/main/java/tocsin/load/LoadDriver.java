package tocsin.load;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import tocsin.live.MmeServer;
import tocsin.live.PeerLog;
import tocsin.live.Recorder;
import tocsin.mme.MmeConfig;
import tocsin.s1ap.S1apCodec;

/** Runs a {@link Load} by the wall clock, on the thread of an {@link MmeServer}. */
public final class LoadDriver {
  private final long originNanos = System.nanoTime();
  private final CompletableFuture<Figures> done = new CompletableFuture<>();
  private final Load load;
  private final MmeServer server;

  /** Starts waiting for eNBs. The caller has the {@link #server} listen, and closes it. */
  public LoadDriver(Plan plan, MmeConfig config, S1apCodec codec, PeerLog log, Recorder recorder) {
    load = new Load(plan, config, codec, this::nowUs, log::report);
    server = new MmeServer(load.mme(), codec, () -> nowUs() / 1000, log, recorder);
    server.execute((mme, nowMs) -> advance());
  }

  /** Returns the MME's server. */
  public MmeServer server() {
    return server;
  }

  /** Returns the final figures. They never come after a {@link MmeServer#failure}. */
  public CompletableFuture<Figures> done() {
    return done;
  }

  /** Asks the load something, and waits for the answer. */
  public <T> T ask(Function<Load, T> question) {
    return server.ask(mme -> question.apply(load));
  }

  /** Ends the load early, in good order. */
  public void stop() {
    server.execute((mme, nowMs) -> load.stop());
  }

  private void advance() {
    long delayUs = load.advance();
    if (load.phase() == Load.Phase.DONE) {
      done.complete(load.figures());
    } else {
      server.schedule(TimeUnit.MICROSECONDS.toNanos(delayUs), (mme, nowMs) -> advance());
    }
  }

  private long nowUs() {
    return TimeUnit.NANOSECONDS.toMicros(System.nanoTime() - originNanos);
  }
}
