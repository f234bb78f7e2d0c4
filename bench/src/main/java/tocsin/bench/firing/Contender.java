package tocsin.bench.firing;

/** One way to fire the timers of a {@link Fleet}, started at steady load. */
interface Contender extends AutoCloseable {
  /** Fires the next slice of time, and returns how many timers that was. */
  long fireSlice();

  /** Throws unless the total that was fired is the right one. */
  void check(long fired);

  @Override
  default void close() {}

  static void expect(long fired, long expected) {
    if (fired != expected) {
      throw new IllegalStateException(fired + " timers fired, but " + expected + " were due");
    }
  }
}
