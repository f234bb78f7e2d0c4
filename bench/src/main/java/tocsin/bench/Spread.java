package tocsin.bench;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The median of repeated measurements, with their least and greatest. */
public record Spread(double median, double min, double max) {
  public static Spread of(double... values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    double median = (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    return new Spread(median, sorted[0], sorted[sorted.length - 1]);
  }

  /** Divides each measurement by the one that was taken beside it. */
  public static Spread ofRatios(double[] dividends, double[] divisors) {
    return of(
        IntStream.range(0, dividends.length)
            .mapToDouble(i -> dividends[i] / divisors[i])
            .toArray());
  }

  /**
   * Returns the ratio to measurements that are not paired with these, from its worst to its best.
   */
  Spread over(Spread divisor) {
    return new Spread(median / divisor.median, min / divisor.max, max / divisor.min);
  }

  /** Returns a text such as {@code 1.5 s (1.4 to 1.7)}. */
  public String text(int decimals, String unit) {
    String number = "%,." + decimals + "f";
    return ResultRow.text(number + "%s (" + number + " to " + number + ")", median, unit, min, max);
  }
}
