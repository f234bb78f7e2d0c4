package tocsin.cli.summary;

import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import tocsin.taps.handset.Coverage;

/**
 * How all requests with one identifier and serial fared.
 *
 * @param text what it says, if it has a text that can be read; of several, the first in the
 *     alphabet
 * @param cellsAsked the different cells that its requests addressed
 * @param cellsReached the different cells that sent any of it
 * @param broadcasts the passes over its text that cells finished
 * @param timeToPrimaryMs from a cell's accepting it to the first SIB10
 * @param timeToFirstBroadcastMs from a cell's accepting it to the first segment of its text
 * @param latenessMs for every broadcast, from when it was due to when it began
 * @param primaryHandsets how its primary fared among the handsets, if any were in its cells
 * @param textHandsets the same for its text
 */
public record WarningFigures(
    int messageId,
    int serial,
    @Nullable String text,
    long cellsAsked,
    long cellsReached,
    long broadcasts,
    Transmissions transmissions,
    Histogram timeToPrimaryMs,
    Histogram timeToFirstBroadcastMs,
    Histogram latenessMs,
    @Nullable Coverage primaryHandsets,
    @Nullable Coverage textHandsets) {

  /** Returns a number that sorts warnings by identifier and then serial. */
  public static long key(int messageId, int serial) {
    return (long) messageId << 16 | serial;
  }

  /** Returns the sum with the same warning's figures in other cells. */
  WarningFigures plus(WarningFigures other) {
    return new WarningFigures(
        messageId,
        serial,
        firstText(text, other.text),
        cellsAsked + other.cellsAsked,
        cellsReached + other.cellsReached,
        broadcasts + other.broadcasts,
        transmissions.plus(other.transmissions),
        Times.sum(timeToPrimaryMs, other.timeToPrimaryMs),
        Times.sum(timeToFirstBroadcastMs, other.timeToFirstBroadcastMs),
        Times.sum(latenessMs, other.latenessMs),
        sum(primaryHandsets, other.primaryHandsets),
        sum(textHandsets, other.textHandsets));
  }

  /** Returns the handsets' figures for the text, or for the primary if there is no text. */
  public @Nullable Coverage handsets() {
    return textHandsets != null ? textHandsets : primaryHandsets;
  }

  /**
   * Returns the share of handsets that were alerted, of those inside the geo-fence; NaN for none.
   */
  public static double share(Coverage coverage) {
    return (double) coverage.reached() / (coverage.handsets() - coverage.outside());
  }

  static @Nullable String firstText(@Nullable String one, @Nullable String other) {
    return one == null || (other != null && other.compareTo(one) < 0) ? other : one;
  }

  static @Nullable Coverage sum(@Nullable Coverage one, @Nullable Coverage other) {
    return one == null ? other : other == null ? one : one.plus(other);
  }
}
