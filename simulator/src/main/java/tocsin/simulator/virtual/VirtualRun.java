package tocsin.simulator.virtual;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import tocsin.engine.Engine;
import tocsin.scenario.model.Scenario;
import tocsin.scenario.model.StepMessages;
import tocsin.scenario.reader.ScenarioReader;
import tocsin.signalling.s1ap.S1apCodec;
import tocsin.simulator.feed.EmulatorFeed;
import tocsin.simulator.feed.FeedConfig;
import tocsin.simulator.output.RunHost;
import tocsin.simulator.output.RunOutputs;
import tocsin.simulator.output.RunSetup;
import tocsin.simulator.summary.Summary;
import tocsin.simulator.summary.SummaryText;

/** One scenario in virtual time, from its outputs' opening to its summary: {@code tocsin run}. */
public final class VirtualRun {
  private final RunSetup setup;
  private final RunHost host;
  private final boolean lenient;
  private final @Nullable FeedConfig feed;
  private final long startNanos = System.nanoTime();

  /** The summary's wall time counts from here. {@code feed} is null for a run without emulators. */
  public VirtualRun(RunSetup setup, boolean lenient, @Nullable FeedConfig feed) {
    this.setup = setup;
    this.lenient = lenient;
    this.feed = feed;
    host = setup.host();
  }

  /** Reads a scenario and plays it. */
  public Summary play(Path file) {
    return play(ScenarioReader.read(file, setup.fleet().budget()));
  }

  /** Plays a scenario. */
  public Summary play(Scenario scenario) {
    long untilMs = scenario.requireUntilMs();
    S1apCodec codec = StepMessages.codec(scenario, lenient);
    scenario.notices().forEach(host::notice);
    try (RunOutputs outputs = new RunOutputs(setup, scenario.requireNetwork(), scenario.inputs());
        EmulatorFeed emulators =
            feed == null ? null : new EmulatorFeed(feed, outputs, host::notice)) {
      outputs.addHandsets(HandsetSample.of(scenario, outputs.network()));
      outputs.details().about(scenario);
      outputs.beginVirtual();
      Map<String, Long> counters;
      try (Engine engine = outputs.engine().startStepped()) {
        Simulation simulation = new Simulation(scenario, codec, engine, outputs, host::notice);
        LongConsumer progress = nowMs -> host.showProgress(() -> progress(nowMs, untilMs, outputs));
        if (emulators != null) {
          emulators.play(ms -> simulation.advanceTo(ms, progress), simulation::apply, untilMs);
        }
        simulation.advanceTo(untilMs, progress);
        counters = simulation.finish();
      } finally {
        host.clearProgress();
      }
      outputs.statistics().siSizeNotices().take().forEach(host::notice);
      long wallMs = (System.nanoTime() - startNanos) / 1_000_000;
      Summary summary =
          outputs.summarize(
              "run", untilMs, wallMs, counters, scenario.expectations(), Summary.Details.NONE);
      outputs.finish(summary);
      return summary;
    }
  }

  private static String progress(long nowMs, long untilMs, RunOutputs outputs) {
    return 100 * nowMs / untilMs
        + "%: "
        + nowMs / 1000
        + " s of "
        + SummaryText.seconds(untilMs)
        + ", "
        + SummaryText.plural(outputs.statistics().transmissions().total(), "transmission");
  }
}
