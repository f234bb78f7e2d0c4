package tocsin.bench.firing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import tocsin.engine.Shard;

/**
 * No timer at all: a loop that touches one cache line for each transmission, in the order and the
 * memory layout of the engine. It shows what the machine's memory allows.
 */
final class FloorContender implements Contender {
  private static final int LINE = 8;
  private static final int ALIGNMENT = 6;

  private final List<Part> parts = new ArrayList<>();

  private static final class Part {
    final long[] lines;
    final int[] order;

    Part(int cells, int[] order) {
      lines = new long[ALIGNMENT + cells * LINE];
      this.order = order;
    }

    long touchAll() {
      for (int at : order) {
        lines[at]++;
      }
      return order.length;
    }
  }

  FloorContender(Fleet fleet, int shards) {
    List<IntStream.Builder> orders = new ArrayList<>();
    int perShard = fleet.cells() / shards;
    int[] lineOf = new int[fleet.cells()];
    for (int i = 0; i < shards; i++) {
      orders.add(IntStream.builder());
      int[] byPhase =
          Fleet.inOrderOf(
              i * perShard, (i + 1) * perShard, Fleet.SLOT_PERIOD_MS, cell -> phaseMs(fleet, cell));
      for (int position = 0; position < perShard; position++) {
        lineOf[byPhase[position]] = ALIGNMENT + position * LINE;
      }
    }
    long[] recorded = {0};
    Shard shard =
        Shard.of(
            fleet.network(),
            tx -> {
              if (tx.timeMs() >= Fleet.STEADY_MS) {
                orders.get(tx.cellIndex() / perShard).add(lineOf[tx.cellIndex()]);
                recorded[0]++;
              }
            });
    fleet.start(shard);
    while (recorded[0] < 2L * fleet.cells()) {
      shard.advanceTo(shard.nowMs() + 1000);
    }
    orders.forEach(order -> parts.add(new Part(perShard, order.build().toArray())));
  }

  private static int phaseMs(Fleet fleet, int cell) {
    return fleet.network().frameOffsetMs(cell) % Fleet.SLOT_PERIOD_MS;
  }

  @Override
  public long fireSlice() {
    return parts.parallelStream().mapToLong(Part::touchAll).sum();
  }

  @Override
  public void check(long fired) {
    Contender.expect(
        parts.stream().mapToLong(part -> Arrays.stream(part.lines).sum()).sum(), fired);
  }
}
