package tocsin.bench;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;
import tocsin.bench.firing.Workload;
import tocsin.bench.firing.WorkloadCells;
import tocsin.engine.Engine;
import tocsin.engine.Tap;
import tocsin.engine.Transmission;

/**
 * Measures how late transmissions reach a tap under the wall clock, on one shard. A thread that
 * only sleeps is timed too, to show how much of that the operating system causes.
 *
 * <p>Reading the clock costs more than a transmission. So it is read after every few, and all of
 * those count as having come that late.
 */
final class RealTimeLateness implements Tap {
  private static final int TRANSMISSIONS_PER_READING = 256;
  private static final int STRETCH_MS = 6000;

  /** Stretch 0 is all before the measurement and the last is all after it, on the same code. */
  private final Histogram[] lateMicros;

  private volatile long startNanos;
  private volatile long fromMs = Long.MAX_VALUE;
  private long timeMs;
  private int unrecorded;

  @SuppressWarnings("UnusedVariable") // It keeps the compiler from dropping what the tap reads.
  private long consumed;

  private RealTimeLateness(int stretches) {
    lateMicros = new Histogram[stretches + 2];
    for (int i = 0; i < lateMicros.length; i++) {
      lateMicros[i] = newHistogram();
    }
  }

  private static Histogram newHistogram() {
    return new Histogram(600_000_000, 3);
  }

  static List<ResultRow> measure(boolean quick) {
    return quick
        ? List.of(measure(Workload.NATIONAL, 10_000_000, 1))
        : List.of(
            measure(Workload.NATIONAL, 10_000_000, 5), measure(Workload.SCATTERED, 10_000_000, 5));
  }

  private static ResultRow measure(Workload workload, int cells, int stretches) {
    WorkloadCells workloadCells = new WorkloadCells(workload, cells);
    RealTimeLateness tap = new RealTimeLateness(stretches);
    double[] idleMs = new double[stretches];
    try (Engine engine = Engine.builder(workloadCells.network()).tap(tap).startRealTime()) {
      tap.startNanos = engine.airTimeNanos(0);
      workloadCells.startInRealTime(engine);
      tap.fromMs = engine.nowMs() + STRETCH_MS;
      for (int i = 0; i < stretches; i++) {
        idleMs[i] = p99Ms(sleepToEachSubframe(engine, tap.fromMs + (long) i * STRETCH_MS));
      }
      engine.onEachShard(shard -> true).join();
    }
    double[] oursMs = new double[stretches];
    double[] excessMs = new double[stretches];
    long heard = 0;
    for (int i = 0; i < stretches; i++) {
      heard += tap.lateMicros[i + 1].getTotalCount();
      oursMs[i] = p99Ms(tap.lateMicros[i + 1]);
      excessMs[i] = oursMs[i] - idleMs[i];
    }
    long untilMs = tap.fromMs + (long) stretches * STRETCH_MS;
    long due =
        workloadCells.transmissionsBefore(untilMs) - workloadCells.transmissionsBefore(tap.fromMs);
    if (heard != due) {
      throw new IllegalStateException(heard + " transmissions were made, not " + due);
    }
    return ResultRow.target(
        "Real time, " + workload.label() + ", " + ResultRow.size(cells) + " cells: p99 lateness",
        Spread.of(oursMs).text(2, " ms") + "; an idle thread " + Spread.of(idleMs).text(2, " ms"),
        "within 1 ms of it",
        Spread.of(excessMs).median() <= 1);
  }

  private static Histogram sleepToEachSubframe(Engine engine, long fromMs) {
    Histogram lateMicros = newHistogram();
    for (long ms = fromMs; ms < fromMs + STRETCH_MS; ms++) {
      long dueNanos = engine.airTimeNanos(ms);
      while (System.nanoTime() < dueNanos) {
        LockSupport.parkNanos(dueNanos - System.nanoTime());
      }
      lateMicros.recordValue((System.nanoTime() - dueNanos) / 1000);
    }
    return lateMicros;
  }

  private static double p99Ms(Histogram micros) {
    return micros.getValueAtPercentile(99) / 1000.0;
  }

  @Override
  public void onTransmission(Transmission transmission) {
    if (transmission.timeMs() != timeMs || unrecorded == TRANSMISSIONS_PER_READING) {
      record();
      timeMs = transmission.timeMs();
    }
    consumed += transmission.cellIdentity() + transmission.pdu().length();
    unrecorded++;
  }

  @Override
  public void onAdvance(long untilMs) {
    record();
  }

  private void record() {
    if (unrecorded > 0) {
      long stretch = Math.floorDiv(timeMs - fromMs, STRETCH_MS) + 1;
      lateMicros[(int) Math.max(0, Math.min(stretch, lateMicros.length - 1))].recordValueWithCount(
          (System.nanoTime() - startNanos) / 1000 - timeMs * 1000, unrecorded);
      unrecorded = 0;
    }
  }
}
