package tocsin.bench.firing;

import org.openjdk.jmh.infra.Blackhole;

/** A workload's timers on {@link AgronaTimers}. */
final class AgronaDriver implements TimerDriver {
  private final WorkloadCells workloadCells;
  private final int sliceMs;
  private final AgronaTimers timers;
  private long nowMs = WorkloadCells.STEADY_MS;

  AgronaDriver(WorkloadCells workloadCells, Workload workload, Blackhole sink) {
    this.workloadCells = workloadCells;
    sliceMs = workload.sliceMs();
    timers = new AgronaTimers(workload, workloadCells.cells(), nowMs, sink::consume);
    for (int cell = 0; cell < workloadCells.cells(); cell++) {
      timers.start(cell, workloadCells.firstSteadyMs(cell), workloadCells.periodMs(cell));
    }
  }

  @Override
  public long fireSlice() {
    nowMs += sliceMs;
    return timers.fireBefore(nowMs);
  }

  @Override
  public void check(long fired) {
    TimerDriver.expect(fired, workloadCells.rearmsBefore(nowMs));
  }
}
