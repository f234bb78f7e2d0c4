package tocsin.taps.air;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tocsin.engine.Duplex;
import tocsin.engine.PagingDensity;
import tocsin.engine.Radio;

class PagingOccasionsTest {
  // TS 36.304 7.1, 7.2
  @Test
  void theTableOfARadiosKeyLeadsFromEachOfItsOccasionsToTheNext() {
    Map<Object, PagingOccasions> tables = new HashMap<>();
    for (Duplex duplex : new Duplex[] {Duplex.FDD, Duplex.TDD1}) {
      for (PagingDensity nB : PagingDensity.values()) {
        for (int cycleMs = 320; cycleMs <= 2560; cycleMs *= 2) {
          Radio radio = Radio.builder().duplex(duplex).nB(nB).pagingCycleMs(cycleMs).build();
          PagingOccasions table =
              tables.computeIfAbsent(PagingOccasions.key(radio), key -> new PagingOccasions(radio));
          for (long ms = 0; ms < 2 * cycleMs; ms++) {
            int expected = radio.isPagingOccasion(ms) ? 0 : 1 + table.waitMs(ms + 1);
            assertThat(table.waitMs(ms)).isEqualTo(expected);
          }
        }
      }
    }
  }
}
