package tocsin.bench.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class StretchTest {
  private static Histogram second(long answers, long latencyUs) {
    Histogram second = new Histogram(3);
    second.recordValueWithCount(latencyUs, answers);
    second.setStartTimeStamp(0);
    second.setEndTimeStamp(1000);
    return second;
  }

  @Test
  void takesTheSlowestSecondOfTheFastestStretchWithoutASlowOrMissingAnswer() {
    Histogram oneMissing = second(6000, 100);
    oneMissing.recordValue(2_000_000);
    List<Histogram> ramp =
        List.of(
            second(1000, 100),
            second(2000, 100),
            second(3000, 100),
            second(4000, 90_000),
            second(5000, 100),
            oneMissing,
            second(7000, 100));

    assertThat(Stretch.best(ramp, 2, 20)).isEqualTo(new Stretch(2000, 100, 100, true));
  }

  @Test
  void aSlowHostGetsTheFiguresThatWereReached() {
    List<Histogram> ramp =
        List.of(second(100, 1500), second(200, 1200), second(300, 1200), second(400, 2_000_000));

    assertThat(Stretch.best(ramp, 2, 1)).isEqualTo(new Stretch(200, 1200, 1200, false));
    assertThat(Stretch.best(ramp.subList(3, 4), 2, 1).requestsPerSecond()).isZero();
    assertThat(Stretch.best(List.of(), 2, 1)).isEqualTo(new Stretch(0, 0, 0, false));
  }
}
