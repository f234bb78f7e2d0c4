package tocsin.bench.firing;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Blackhole;
import tocsin.bench.firing.FiringBenchmark.Who;

/**
 * The scattered workload on one shard and on two. They take turns in one JVM, as a shared host's
 * speed drifts by more than the difference that is to be shown.
 */
@State(Scope.Thread)
public class ScalingBenchmark {
  @Param({"TOCSIN", "FLOOR"})
  public Who who = Who.TOCSIN;

  @Param("10000000")
  public int cells;

  private @Nullable Contender one;
  private @Nullable Contender two;
  private long firedOnOne;
  private long firedOnTwo;

  /** The totals of an iteration. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Totals {
    public long firingsOnOne;
    public long nanosOnOne;
    public long firingsOnTwo;
    public long nanosOnTwo;
  }

  @Setup(Level.Trial)
  public void start(Blackhole sink) {
    Fleet fleet = new Fleet(Workload.SCATTERED, cells);
    one = contender(fleet, 1, sink);
    two = contender(fleet, 2, sink);
  }

  private Contender contender(Fleet fleet, int shards, Blackhole sink) {
    return who == Who.FLOOR
        ? new FloorContender(fleet, shards)
        : new TocsinContender(fleet, Workload.SCATTERED.sliceMs(), shards, sink);
  }

  @Benchmark
  public void fire(Totals totals) {
    long startNanos = System.nanoTime();
    long onOne = Objects.requireNonNull(one).fireSlice();
    long betweenNanos = System.nanoTime();
    long onTwo = Objects.requireNonNull(two).fireSlice();
    totals.nanosOnTwo += System.nanoTime() - betweenNanos;
    totals.nanosOnOne += betweenNanos - startNanos;
    totals.firingsOnOne += onOne;
    totals.firingsOnTwo += onTwo;
    firedOnOne += onOne;
    firedOnTwo += onTwo;
  }

  @TearDown(Level.Trial)
  public void check() {
    try (Contender first = Objects.requireNonNull(one);
        Contender second = Objects.requireNonNull(two)) {
      first.check(firedOnOne);
      second.check(firedOnTwo);
    }
  }
}
