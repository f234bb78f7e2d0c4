package tocsin.engine.cells;

/** A cell's index in its network (27 bits) and below it its identity (28), in one long. */
public final class CellIds {
  private static final int IDENTITY_BITS = 28;

  private CellIds() {}

  static long pack(int cellIndex, int cellIdentity) {
    return (long) cellIndex << IDENTITY_BITS | cellIdentity;
  }

  public static int index(long ids) {
    return (int) (ids >> IDENTITY_BITS);
  }

  public static int identity(long ids) {
    return (int) ids & ((1 << IDENTITY_BITS) - 1);
  }
}
