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

/** Timers fired a second, by Tocsin and by its peers. The figure to read is {@code firings}. */
@State(Scope.Thread)
public class FiringBenchmark {
  /** Who fires the timers. */
  public enum Who {
    TOCSIN("Tocsin"),
    NETTY("Netty"),
    AGRONA("Agrona"),
    QUEUE("PriorityQueue"),
    FLOOR("floor");

    private final String label;

    Who(String label) {
      this.label = label;
    }

    /** Returns the name for tables. */
    public String label() {
      return label;
    }
  }

  @Param public Who who = Who.TOCSIN;

  @Param({"SCATTERED", "NATIONAL"})
  public Workload workload = Workload.NATIONAL;

  @Param("1000000")
  public int cells;

  private @Nullable Contender contender;
  private long fired;

  /** The count that JMH turns into a rate. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.OPERATIONS)
  public static class Count {
    public long firings;
  }

  @Setup(Level.Trial)
  public void start(Blackhole sink) {
    Fleet fleet = new Fleet(workload, cells);
    contender =
        switch (who) {
          case TOCSIN -> new TocsinContender(fleet, workload.sliceMs(), 1, sink);
          case NETTY -> new NettyContender(fleet, sink);
          case AGRONA -> new AgronaContender(fleet, workload, sink);
          case QUEUE -> new QueueContender(fleet, workload.sliceMs(), sink);
          case FLOOR -> new FloorContender(fleet, 1);
        };
  }

  @Benchmark
  public void fire(Count count) {
    long slice = Objects.requireNonNull(contender).fireSlice();
    count.firings += slice;
    fired += slice;
  }

  @TearDown(Level.Trial)
  public void check() {
    try (Contender finished = Objects.requireNonNull(contender)) {
      finished.check(fired);
    }
  }
}
