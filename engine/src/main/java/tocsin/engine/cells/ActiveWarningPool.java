package tocsin.engine.cells;

import java.util.Arrays;

/**
 * Blocks of 1, 3, 7, 15, 31 or 63 entries, for the warnings that do not fit in a cell's record.
 *
 * <p>Blocks are cut from pages, so that growing copies nothing, and each size has a free list. A
 * block's size follows from the number of entries in it, and so is not stored.
 *
 * <p>Each region of neighbouring records has pages and free lists of its own. The cells that send
 * in one subframe then have their blocks close together, whenever they took their warnings.
 */
final class ActiveWarningPool {
  /** A block is the number of its first entry. No page's entry 0 is used, so 0 means no block. */
  private static final int NONE = 0;

  private static final int PAGE_BITS = 9;
  private static final int PAGE_ENTRIES = 1 << PAGE_BITS;
  private static final int MAX_PAGES = Integer.MAX_VALUE >> PAGE_BITS;

  private static final int REGION_CELLS = 1 << 14;
  private static final int SIZE_CLASSES = 7;

  /** The first free block, by region and size class. */
  private final int[] free;

  /** By region, the first entry of its last page that was never used; or else a page's start. */
  private final int[] unused;

  private long[][] pages = new long[16][];
  private int pageCount;

  ActiveWarningPool(int cells) {
    unused = new int[cells / REGION_CELLS + 1];
    free = new int[unused.length * SIZE_CLASSES];
  }

  long[] page(int block) {
    return pages[block >> PAGE_BITS];
  }

  static int offset(int block) {
    return (block & (PAGE_ENTRIES - 1)) * ActiveWarning.WORDS;
  }

  /**
   * Returns the block to use when one of {@code from} entries must hold {@code to}, for the record
   * at a position.
   */
  int resize(int position, int block, int from, int to) {
    if (sizeClass(from) == sizeClass(to)) {
      return block;
    }
    int region = position / REGION_CELLS;
    int moved = to == 0 ? NONE : take(region, sizeClass(to));
    if (from > 0) {
      if (to > 0) {
        int words = Math.min(from, to) * ActiveWarning.WORDS;
        System.arraycopy(page(block), offset(block), page(moved), offset(moved), words);
      }
      int list = region * SIZE_CLASSES + sizeClass(from);
      page(block)[offset(block)] = free[list];
      free[list] = block;
    }
    return moved;
  }

  private static int sizeClass(int entries) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(entries);
  }

  private int take(int region, int sizeClass) {
    int list = region * SIZE_CLASSES + sizeClass;
    int block = free[list];
    if (block != NONE) {
      free[list] = (int) page(block)[offset(block)];
      return block;
    }
    int entries = (1 << sizeClass) - 1;
    int leftInPage = -unused[region] & (PAGE_ENTRIES - 1);
    block = entries <= leftInPage ? unused[region] : addPage();
    unused[region] = block + entries;
    return block;
  }

  /** Returns the new page's first block. */
  private int addPage() {
    if (pageCount == MAX_PAGES) {
      throw new OutOfMemoryError("a shard cannot hold more warnings; use more threads");
    }
    if (pageCount == pages.length) {
      pages = Arrays.copyOf(pages, pageCount * 2);
    }
    pages[pageCount] = new long[PAGE_ENTRIES * ActiveWarning.WORDS];
    return (pageCount++ << PAGE_BITS) + 1;
  }
}
