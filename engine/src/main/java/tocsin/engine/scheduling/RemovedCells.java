package tocsin.engine.scheduling;

import tocsin.engine.cells.CellIds;

/**
 * One bit for each cell that has left {@link PeriodicCells}, but whose wide timer is still on a
 * wheel. Finding the timer would be slow, so it is dropped when it fires. A cell is given by its
 * {@link CellIds}.
 */
final class RemovedCells {
  private final long[] bits;
  private final int firstCell;

  private int size;

  RemovedCells(int firstCell, int cells) {
    this.firstCell = firstCell;
    bits = new long[cells / Long.SIZE + 1];
  }

  boolean has(long ids) {
    return size > 0 && (bits[word(ids)] & bit(ids)) != 0;
  }

  void add(long ids) {
    bits[word(ids)] |= bit(ids);
    size++;
  }

  /** Returns whether the cell was there to remove. */
  boolean remove(long ids) {
    if (!has(ids)) {
      return false;
    }
    bits[word(ids)] &= ~bit(ids);
    size--;
    return true;
  }

  private int word(long ids) {
    return number(ids) >> 6;
  }

  private long bit(long ids) {
    return 1L << number(ids);
  }

  private int number(long ids) {
    return CellIds.index(ids) - firstCell;
  }
}
