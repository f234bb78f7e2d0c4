package tocsin.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static tocsin.engine.Fixtures.cells;
import static tocsin.engine.Fixtures.flood;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TransmissionRunTest {
  private static final int CELLS = 700;

  @Test
  void aTapThatTakesRunsHearsWhatAnotherHearsOneByOne() {
    List<String> oneByOne = new ArrayList<>();
    RunTap runs = new RunTap();
    play(tx -> oneByOne.add(describe(tx)));
    play(runs);

    assertThat(runs.heard.stream().sorted().toList())
        .isEqualTo(oneByOne.stream().sorted().toList());
    assertThat(runs.calls).isLessThan(oneByOne.size() / 20);
  }

  /** A Kill in one cell splits the runs, so that later ones begin at other places. */
  private static void play(Tap tap) {
    Shard shard = Shard.of(cells(CELLS), tap);
    for (int cell = 0; cell < CELLS; cell++) {
      shard.writeReplace(cell, flood(1, 1, 5));
    }
    shard.advanceTo(3000);
    shard.kill(100, 4371, 1);
    shard.advanceTo(10_000);
  }

  private static String describe(Transmission tx) {
    return List.of(tx.timeMs(), tx.cellIndex(), tx.cellIdentity(), tx.broadcast(), tx.pdu())
        .toString();
  }

  private static final class RunTap implements Tap {
    final List<String> heard = new ArrayList<>();
    final Map<Integer, Integer> cellByPlace = new HashMap<>();
    int calls;

    @Override
    public void onTransmission(Transmission tx) {
      calls++;
      heard.add(describe(tx));
    }

    @Override
    public void onTransmissions(TransmissionRun run) {
      calls++;
      for (int i = 0; i < run.size(); i++) {
        heard.add(describe(run.get(i)));
        cellByPlace.putIfAbsent(run.firstPlace() + i, run.cellIndex(i));
        assertThat(run.get(i).cellIndex()).isEqualTo(cellByPlace.get(run.firstPlace() + i));
      }
    }
  }
}
