package tocsin.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one JMH benchmark in a JVM of its own, and fails if the benchmark's own check does. */
final class JmhRunner {
  private JmhRunner() {}

  /** Returns the options for the mean time in nanoseconds. */
  static ChainedOptionsBuilder options(String pattern, boolean quick, int heapGb, String... flags) {
    List<String> jvm = new ArrayList<>(List.of("-Xms" + heapGb + "g", "-Xmx" + heapGb + "g"));
    jvm.addAll(List.of("-XX:+AlwaysPreTouch", "-XX:+UseTransparentHugePages"));
    jvm.addAll(List.of(flags));
    return new OptionsBuilder()
        .include(pattern)
        .mode(Mode.AverageTime)
        .timeUnit(TimeUnit.NANOSECONDS)
        .forks(1)
        .jvmArgs(jvm.toArray(new String[0]))
        .warmupIterations(2)
        .warmupTime(TimeValue.milliseconds(500))
        .measurementIterations(quick ? 3 : 5)
        .measurementTime(TimeValue.milliseconds(300))
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
  }

  static RunResult run(ChainedOptionsBuilder options) {
    try {
      return new Runner(options.build()).runSingle();
    } catch (RunnerException e) {
      throw new IllegalStateException("a benchmark failed", e);
    }
  }
}
