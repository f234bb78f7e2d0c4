package tocsin.bench.firing;

import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.infra.Blackhole;
import tocsin.engine.Engine;
import tocsin.engine.Octets;
import tocsin.engine.Tap;
import tocsin.engine.Transmission;

/** The whole timing model, through the exported API. The tap consumes every transmission. */
final class TocsinContender implements Contender {
  private final Fleet fleet;
  private final int sliceMs;
  private final List<ConsumingTap> taps = new ArrayList<>();
  private final Engine engine;

  TocsinContender(Fleet fleet, int sliceMs, int shards, Blackhole sink) {
    this.fleet = fleet;
    this.sliceMs = sliceMs;
    for (int i = 0; i < shards; i++) {
      taps.add(new ConsumingTap(sink));
    }
    engine = Engine.builder(fleet.network()).threads(shards).tapPerShard(taps::get).startStepped();
    if (engine.onEachShard(fleet::start).join().contains(false)) {
      throw new IllegalStateException("a cell refused its warning");
    }
    engine.advanceTo(Fleet.STEADY_MS);
  }

  @Override
  public long fireSlice() {
    long before = heard();
    engine.advanceTo(engine.nowMs() + sliceMs);
    return heard() - before;
  }

  @Override
  public void check(long fired) {
    Contender.expect(
        fired,
        fleet.transmissionsBefore(engine.nowMs()) - fleet.transmissionsBefore(Fleet.STEADY_MS));
  }

  @Override
  public void close() {
    engine.close();
  }

  private long heard() {
    return taps.stream().mapToLong(tap -> tap.count[ConsumingTap.MIDDLE]).sum();
  }

  private static final class ConsumingTap implements Tap {
    /** The count sits in the middle of an array, so that two shards never share its cache line. */
    static final int MIDDLE = 16;

    final long[] count = new long[2 * MIDDLE];
    private final Blackhole sink;

    ConsumingTap(Blackhole sink) {
      this.sink = sink;
    }

    @Override
    public void onTransmission(Transmission transmission) {
      int cell = transmission.cellIdentity();
      long timeMs = transmission.timeMs();
      Octets pdu = transmission.pdu();
      count[MIDDLE]++;
      Blackhole hole = sink;
      hole.consume(cell);
      hole.consume(timeMs);
      hole.consume(pdu);
    }
  }
}
