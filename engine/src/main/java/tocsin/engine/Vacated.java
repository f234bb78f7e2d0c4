package tocsin.engine;

/** The cells that have left a {@link Rota} in which their seat still stands: one bit for each. */
final class Vacated {
  private final long[] bits;
  private final int firstCell;

  Vacated(int firstCell, int endCell) {
    this.firstCell = firstCell;
    bits = new long[(endCell - firstCell) / Long.SIZE + 1];
  }

  boolean has(long names) {
    int number = CellTable.indexIn(names) - firstCell;
    return (bits[number >> 6] & 1L << number) != 0;
  }

  void flip(long names) {
    int number = CellTable.indexIn(names) - firstCell;
    bits[number >> 6] ^= 1L << number;
  }
}
