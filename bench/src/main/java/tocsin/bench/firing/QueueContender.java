package tocsin.bench.firing;

import java.util.PriorityQueue;
import org.openjdk.jmh.infra.Blackhole;

/** The textbook discrete-event simulator: a binary heap with one reused object for each cell. */
final class QueueContender implements Contender {
  private final Fleet fleet;
  private final int sliceMs;
  private final Blackhole sink;
  private final PriorityQueue<Timer> queue;
  private long nowMs = Fleet.STEADY_MS;

  private static final class Timer {
    final int cell;
    final int periodMs;
    long deadlineMs;

    Timer(int cell, int periodMs, long deadlineMs) {
      this.cell = cell;
      this.periodMs = periodMs;
      this.deadlineMs = deadlineMs;
    }
  }

  QueueContender(Fleet fleet, int sliceMs, Blackhole sink) {
    this.fleet = fleet;
    this.sliceMs = sliceMs;
    this.sink = sink;
    queue = new PriorityQueue<>(fleet.cells(), (a, b) -> Long.compare(a.deadlineMs, b.deadlineMs));
    for (int cell = 0; cell < fleet.cells(); cell++) {
      queue.add(new Timer(cell, fleet.periodMs(cell), fleet.firstSteadyMs(cell)));
    }
  }

  @Override
  public long fireSlice() {
    nowMs += sliceMs;
    long fired = 0;
    while (queue.element().deadlineMs < nowMs) {
      Timer timer = queue.remove();
      sink.consume(timer.cell);
      timer.deadlineMs += timer.periodMs;
      queue.add(timer);
      fired++;
    }
    return fired;
  }

  @Override
  public void check(long fired) {
    Contender.expect(fired, fleet.rearmsBefore(nowMs));
  }
}
