package tocsin.bench;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;
import tocsin.bench.firing.Fleet;
import tocsin.engine.Area;
import tocsin.engine.Engine;
import tocsin.engine.Tap;
import tocsin.engine.Transmission;

/** How late a million cells' transmissions reach a tap, beside a thread that only sleeps. */
final class RealTime implements Tap {
  private static final int CELLS = 1_000_000;
  private static final int PERIOD_MS = 2000;

  /** The first two broadcasts warm the JVM up. */
  private static final int FIRST_BROADCAST = 2;

  private final Histogram lateMicros = new Histogram(60_000_000, 3);
  private final int broadcasts;
  private volatile long startNanos;

  private RealTime(int broadcasts) {
    this.broadcasts = broadcasts;
  }

  static List<Row> measure(boolean quick) {
    RealTime tap = new RealTime(quick ? 3 : 15);
    Histogram idleMicros = new Histogram(60_000_000, 3);
    try (Engine engine = Engine.builder(Fleet.network(CELLS)).tap(tap).startRealTime()) {
      tap.startNanos = engine.airTimeNanos(0);
      engine.writeReplace(Fleet.warning(1, PERIOD_MS / 1000), Area.everywhere()).join();
      long fromMs = engine.nowMs() + FIRST_BROADCAST * PERIOD_MS;
      for (long ms = fromMs; ms < fromMs + (long) tap.broadcasts * PERIOD_MS; ms++) {
        long dueNanos = engine.airTimeNanos(ms);
        while (System.nanoTime() < dueNanos) {
          LockSupport.parkNanos(dueNanos - System.nanoTime());
        }
        idleMicros.recordValue((System.nanoTime() - dueNanos) / 1000);
      }
    }
    if (tap.lateMicros.getTotalCount() != (long) CELLS * tap.broadcasts) {
      throw new IllegalStateException(tap.lateMicros.getTotalCount() + " transmissions were made");
    }
    double ours = tap.lateMicros.getValueAtPercentile(99) / 1000.0;
    double idle = idleMicros.getValueAtPercentile(99) / 1000.0;
    return List.of(
        Row.target(
            "Real time, 1M cells, period 2 s: p99 lateness",
            Row.text("**%.2f** ms (an idle thread: %.2f)", ours, idle),
            "within 1 ms of it",
            ours <= idle + 1));
  }

  @Override
  public void onTransmission(Transmission transmission) {
    int number = transmission.broadcast() - FIRST_BROADCAST;
    if (number >= 0 && number < broadcasts) {
      lateMicros.recordValue(
          (System.nanoTime() - startNanos) / 1000 - transmission.timeMs() * 1000);
    }
  }
}
