package tocsin.engine.cells;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class ActiveWarningPoolTest {
  @Test
  void blocksOfAllSizesAndRegionsKeepTheirEntriesApart() {
    int owners = 300;
    int spacing = 200;
    ActiveWarningPool pool = new ActiveWarningPool(owners * spacing);
    int[] blocks = new int[owners];
    int[] sizes = new int[owners];
    Random random = new Random(1);

    for (int step = 0; step < 20_000; step++) {
      int owner = random.nextInt(owners);
      int size = random.nextInt(1 << random.nextInt(7));
      int block = pool.resize(owner * spacing, blocks[owner], sizes[owner], size);
      for (int word = 0; word < size * ActiveWarning.WORDS; word++) {
        int at = ActiveWarningPool.offset(block) + word;
        if (word < sizes[owner] * ActiveWarning.WORDS) {
          assertThat(pool.page(block)[at]).isEqualTo(owner * 1000L + word);
        }
        pool.page(block)[at] = owner * 1000L + word;
      }
      blocks[owner] = block;
      sizes[owner] = size;
    }
  }
}
