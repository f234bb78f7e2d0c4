package tocsin.engine.threads;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tocsin.engine.Shard;
import tocsin.engine.scheduling.ShardState;

/** The one thread that owns a shard: it runs commands and, given a wall clock, advances time. */
public final class ShardThread {
  private static final int QUEUE_CAPACITY = 8192;
  private static final long FULL_QUEUE_PAUSE_NANOS = 50_000;

  /** An idle thread stays awake this long, as waking it would take longer than most steps. */
  private static final long LINGER_NANOS = 200_000;

  private final CommandQueue<Consumer<Shard>> commands = new CommandQueue<>(QUEUE_CAPACITY);
  private final Shard shard;
  private final ShardState state;
  private final @Nullable WallClock clock;
  private final Consumer<Throwable> onError;
  private final Thread thread;
  private final Function<Consumer<Shard>, Boolean> runOffered;
  private @Nullable Throwable fatal;

  public ShardThread(
      int number,
      Shard shard,
      ShardState state,
      @Nullable WallClock clock,
      Consumer<Throwable> onError) {
    this.shard = shard;
    this.state = state;
    this.clock = clock;
    this.onError = onError;
    runOffered =
        command -> {
          command.accept(shard);
          return true;
        };
    thread = new Thread(this::run, "tocsin-shard-" + number);
    thread.setDaemon(true);
  }

  public void start() {
    thread.start();
  }

  public boolean offer(Consumer<Shard> command) {
    return commands.offer(Objects.requireNonNull(command, "command"));
  }

  /** Queues a task, waiting for room if need be. */
  public <T> CompletableFuture<T> call(Function<Shard, T> function) {
    Objects.requireNonNull(function, "function");
    Task<T> task =
        new Task<>(
            own -> state.runWhole(function, own), new EngineFuture<>(this::requireOtherThread));
    boolean interrupted = false;
    try {
      while (!commands.offer(task)) {
        requireOtherThread();
        interrupted |= Thread.interrupted(); // An interrupted thread would not park.
        LockSupport.parkNanos(FULL_QUEUE_PAUSE_NANOS);
      }
    } finally {
      restoreInterrupt(interrupted);
    }
    return task.result();
  }

  public void requireOtherThread() {
    if (Thread.currentThread().equals(thread)) {
      throw new IllegalStateException("a shard's own thread cannot wait for the engine");
    }
  }

  public void close() {
    commands.close();
  }

  /** Waits until the queued commands have run. An interrupt is kept, and does not end the wait. */
  public void join() {
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    restoreInterrupt(interrupted);
  }

  private static void restoreInterrupt(boolean interrupted) {
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    long busyNanos = System.nanoTime();
    while (!commands.isFinished()) {
      // Only closing ends a shard. An interrupt is dropped, or the thread could never sleep again.
      Thread.interrupted();
      Consumer<Shard> command = commands.poll();
      if (clock != null && fatal == null) {
        tick(clock);
      }
      if (command != null) {
        execute(command);
        busyNanos = System.nanoTime();
      } else if (clock != null && fatal == null) {
        commands.await(clock.nanosUntilDue(shard.nowMs()));
      } else if (!linger(busyNanos)) {
        commands.await(TimeUnit.HOURS.toNanos(1));
      }
    }
  }

  /** Gives way to other threads, unless the wait has lasted so long that sleeping is better. */
  @SuppressWarnings("ThreadPriorityCheck") // Only latency depends on it.
  public static boolean linger(long sinceNanos) {
    if (System.nanoTime() - sinceNanos > LINGER_NANOS) {
      return false;
    }
    Thread.yield();
    return true;
  }

  private void tick(WallClock wall) {
    try {
      shard.advanceTo(wall.nowMs());
    } catch (Throwable e) {
      report(e);
    }
  }

  private void execute(Consumer<Shard> command) {
    try {
      if (fatal != null) {
        throw new IllegalStateException("the shard has stopped: " + fatal, fatal);
      }
      if (command instanceof Task<?>) {
        command.accept(shard);
      } else {
        state.runWhole(runOffered, command);
      }
    } catch (Throwable e) {
      if (command instanceof Task<?> task) {
        stopIfFatal(e);
        task.result().completeExceptionally(e);
      } else {
        report(e);
      }
    }
  }

  private void report(Throwable e) {
    stopIfFatal(e);
    onError.accept(e);
  }

  private void stopIfFatal(Throwable e) {
    if (fatal == null && state.isBroken()) {
      fatal = e;
    }
  }

  private record Task<T>(Function<Shard, T> function, CompletableFuture<T> result)
      implements Consumer<Shard> {
    @Override
    public void accept(Shard shard) {
      result.complete(function.apply(shard));
    }
  }
}
