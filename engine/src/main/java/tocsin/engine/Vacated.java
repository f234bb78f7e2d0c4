package tocsin.engine;

/**
 * The cells that have left a {@link Rota} while their seat still stands: one bit for each. A cell
 * is given by its {@linkplain CellTable#names names}.
 */
final class Vacated {
  private final long[] bits;
  private final int firstCell;

  private int size;

  Vacated(int firstCell, int cells) {
    this.firstCell = firstCell;
    bits = new long[cells / Long.SIZE + 1];
  }

  boolean isEmpty() {
    return size == 0;
  }

  boolean has(long names) {
    return (bits[number(names) >> 6] & 1L << number(names)) != 0;
  }

  void add(long names) {
    bits[number(names) >> 6] |= 1L << number(names);
    size++;
  }

  /** Returns whether the cell was there to remove. */
  boolean remove(long names) {
    if (isEmpty() || !has(names)) {
      return false;
    }
    bits[number(names) >> 6] &= ~(1L << number(names));
    size--;
    return true;
  }

  private int number(long names) {
    return CellTable.indexIn(names) - firstCell;
  }
}
