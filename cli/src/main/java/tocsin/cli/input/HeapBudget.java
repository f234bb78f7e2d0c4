package tocsin.cli.input;

import java.util.Locale;
import java.util.function.Supplier;
import tocsin.cli.error.BadInputException;
import tocsin.engine.Network;

/** Refuses a network that would not fit in the heap, before it is built. */
public final class HeapBudget {
  private static final long BYTES_PER_CELL = 150;
  private static final long BYTES_PER_ENB = 300;
  private static final long BASE_BYTES = 64L << 20;

  private HeapBudget() {}

  /** Returns whether a run over such a network fits. */
  public static boolean fits(long enbs, long cells) {
    return cells <= Network.MAX_CELLS && neededBytes(enbs, cells) <= heapBytes();
  }

  /** Returns the error for a network that does not fit. */
  public static BadInputException refusal(Place place, long enbs, long cells) {
    if (cells > Network.MAX_CELLS) {
      return place.error(
          String.format(
              Locale.ROOT, "a network has at most %,d cells; split it up", Network.MAX_CELLS));
    }
    // Some collectors keep part of -Xmx to themselves, so the advice has a margin.
    long neededMb = neededBytes(enbs, cells) >> 20;
    long advisedMb = (neededMb * 8 / 7 / 64 + 1) * 64;
    return place.error(
        String.format(
            Locale.ROOT,
            "%,d cells need about %,d MB of heap, and Java has %,d MB; set"
                + " TOCSIN_JAVA_OPTS=-Xmx%dm",
            cells,
            neededMb,
            heapBytes() >> 20,
            advisedMb));
  }

  /** Reads a file. If what it expands to fills the heap all the same, that is bad input too. */
  public static <T> T guard(Place file, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (OutOfMemoryError e) {
      throw new BadInputException(file.say(exhausted()), e);
    }
  }

  /** Returns what to say when the heap has run out. */
  public static String exhausted() {
    long heapMb = heapBytes() >> 20;
    return "it does not fit in Java's "
        + heapMb
        + " MB of heap; set TOCSIN_JAVA_OPTS=-Xmx"
        + heapMb * 4
        + "m";
  }

  private static long neededBytes(long enbs, long cells) {
    return BASE_BYTES + enbs * BYTES_PER_ENB + cells * BYTES_PER_CELL;
  }

  private static long heapBytes() {
    return Runtime.getRuntime().maxMemory();
  }
}
