package tocsin.simulator.summary;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import tocsin.scenario.model.Expectation;
import tocsin.taps.handset.Coverage;

/**
 * An expectation beside what was measured.
 *
 * @param value the figure, or NaN if there was nothing to measure
 */
public record ExpectationResult(Expectation expectation, double value) {
  /** Returns whether the expectation was met. */
  public boolean holds() {
    return expectation.holds(value);
  }

  static ExpectationResult of(Expectation expected, List<WarningFigures> all) {
    List<WarningFigures> warnings =
        all.stream().filter(w -> expected.covers(w.messageId(), w.serial())).toList();
    return new ExpectationResult(expected, measure(expected, warnings));
  }

  private static double measure(Expectation expected, List<WarningFigures> warnings) {
    double percentile = expected.percentile();
    Coverage handsets = pooled(warnings, WarningFigures::handsets);
    Coverage primaries = pooled(warnings, WarningFigures::primaryHandsets);
    return switch (expected.measure()) {
      case COVERAGE -> handsets == null ? Double.NaN : WarningFigures.share(handsets);
      case TIME_TO_ALERT ->
          handsets == null ? Double.NaN : at(percentile, handsets.timeToAlertFromRequestMs());
      case PRIMARY_WITHIN_4S ->
          primaries == null ? Double.NaN : truth(primaries.metPrimaryDeadline());
      case TIME_TO_FIRST_BROADCAST ->
          at(percentile, times(warnings, ExpectationResult::firstOnAir));
      case LATENESS -> at(percentile, times(warnings, WarningFigures::latenessMs));
      case CELLS_ASKED -> sum(warnings, WarningFigures::cellsAsked);
      case CELLS_REACHED -> sum(warnings, WarningFigures::cellsReached);
      case BROADCASTS -> sum(warnings, WarningFigures::broadcasts);
      case TRANSMISSIONS -> sum(warnings, w -> w.transmissions().total());
      case SIB10 -> sum(warnings, w -> w.transmissions().sib10());
      case SIB11 -> sum(warnings, w -> w.transmissions().sib11());
      case SIB12 -> sum(warnings, w -> w.transmissions().sib12());
    };
  }

  private static Histogram firstOnAir(WarningFigures warning) {
    boolean primaryOnly = warning.timeToFirstBroadcastMs().getTotalCount() == 0;
    return primaryOnly ? warning.timeToPrimaryMs() : warning.timeToFirstBroadcastMs();
  }

  private static @Nullable Coverage pooled(
      List<WarningFigures> warnings, Function<WarningFigures, @Nullable Coverage> part) {
    return warnings.stream().map(part).filter(Objects::nonNull).reduce(Coverage::plus).orElse(null);
  }

  private static Histogram times(
      List<WarningFigures> warnings, Function<WarningFigures, Histogram> part) {
    return warnings.stream().map(part).reduce(TimeRecorder.newHistogram(), TimeRecorder::sum);
  }

  private static double at(double percentile, Histogram times) {
    return times.getTotalCount() == 0
        ? Double.NaN
        : (double) times.getValueAtPercentile(percentile);
  }

  private static double sum(List<WarningFigures> warnings, ToLongFunction<WarningFigures> part) {
    return (double) warnings.stream().mapToLong(part).sum();
  }

  private static double truth(boolean value) {
    return value ? 1 : 0;
  }
}
