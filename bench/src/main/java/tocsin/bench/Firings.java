package tocsin.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.util.ListStatistics;
import org.openjdk.jmh.util.Statistics;
import tocsin.bench.firing.FiringBenchmark;
import tocsin.bench.firing.FiringBenchmark.Who;
import tocsin.bench.firing.ScalingBenchmark;
import tocsin.bench.firing.Workload;

/** The cost of a firing for Tocsin and its peers, and the ratios between them. */
final class Firings {
  private static final int MILLION = 1_000_000;
  private static final List<Who> PEERS = List.of(Who.NETTY, Who.AGRONA, Who.QUEUE);

  private final boolean quick;
  private final Map<List<Object>, Double> known = new HashMap<>();

  Firings(boolean quick) {
    this.quick = quick;
  }

  List<Row> ratios() {
    // This comes first, as it also yields two of the costs below.
    Row twoShards = twoShards();
    return List.of(
        againstPeers(Workload.SCATTERED, MILLION, 2),
        againstPeers(Workload.SCATTERED, 10 * MILLION, 5),
        againstPeers(Workload.NATIONAL, MILLION, 5),
        againstPeers(Workload.NATIONAL, 10 * MILLION, 5),
        busy(),
        staggered(),
        twoShards);
  }

  /** Measures the smaller sizes too, and draws cost against cells. */
  List<Row> plot(Path file) {
    Map<String, Map<String, Map<Integer, Double>>> panels = new LinkedHashMap<>();
    for (Workload workload : List.of(Workload.SCATTERED, Workload.NATIONAL)) {
      Map<String, Map<Integer, Double>> lines = new LinkedHashMap<>();
      for (Who who : Who.values()) {
        Map<Integer, Double> points = new TreeMap<>();
        for (int cells = 10_000; cells <= 10 * MILLION; cells *= 10) {
          points.put(cells, nanos(who, workload, cells));
        }
        lines.put(who.label(), points);
      }
      panels.put(workload.label(), lines);
    }
    Plot.write(file, panels);
    return List.of(Row.figure("Plot of cost against cells", file.toString()));
  }

  private Row againstPeers(Workload workload, int cells, int target) {
    List<String> costs = new ArrayList<>();
    // These are far from the best peer, and would take more than a minute of a quick run.
    List<Who> slow = cells > MILLION ? List.of(Who.QUEUE, Who.NETTY) : List.of(Who.QUEUE);
    List<Who> present =
        Stream.of(Who.values()).filter(who -> !quick || !slow.contains(who)).toList();
    for (Who who : present) {
      costs.add(Row.text("%s %.1f", who.label(), nanos(who, workload, cells)));
    }
    Who best =
        present.stream()
            .filter(PEERS::contains)
            .min(Comparator.comparingDouble(who -> nanos(who, workload, cells)))
            .orElseThrow();
    double ratio = nanos(best, workload, cells) / nanos(Who.TOCSIN, workload, cells);
    return Row.target(
        workload.label() + ", " + Row.size(cells) + " cells",
        Row.text("**%.1f×** %s (ns: %s)", ratio, best.label(), String.join(", ", costs)),
        target + "× the best peer",
        ratio >= target);
  }

  private Row busy() {
    double busy = nanos(Who.TOCSIN, Workload.BUSY, MILLION);
    double ratio = nanos(Who.TOCSIN, Workload.SCATTERED, MILLION) / busy;
    return Row.target(
        "Busy, 1M cells",
        Row.text("**%.2f×** the scattered rate (%.1f ns)", ratio, busy),
        "0.5×",
        ratio >= 0.5);
  }

  /** Cells that start together share timers. This shows what the two workloads owe to that. */
  private Row staggered() {
    return Row.figure(
        "National and busy, 1M cells that start at different times",
        Row.text(
            "%.1f and %.1f ns",
            nanos(Who.TOCSIN, Workload.NATIONAL_STAGGERED, MILLION),
            nanos(Who.TOCSIN, Workload.BUSY_STAGGERED, MILLION)));
  }

  private Row twoShards() {
    double ours = speedUp(Who.TOCSIN);
    double floor = speedUp(Who.FLOOR);
    return Row.target(
        "Two shards against one, scattered, 10M cells",
        Row.text("**%.2f×** (the floor: %.2f×)", ours, floor),
        "1.7×, or the floor's",
        ours >= Math.min(1.7, floor));
  }

  private double speedUp(Who who) {
    int cells = 10 * MILLION;
    var options =
        Jmh.options(ScalingBenchmark.class.getName(), quick, 5, "-XX:+UseG1GC")
            .param("who", who.name())
            .param("cells", Integer.toString(cells));
    ListStatistics onOne = new ListStatistics();
    ListStatistics speedUps = new ListStatistics();
    for (IterationResult result : Jmh.run(options).getAggregatedResult().getIterationResults()) {
      ToDoubleFunction<String> total =
          name -> Objects.requireNonNull(result.getSecondaryResults().get(name)).getScore();
      double one = total.applyAsDouble("nanosOnOne") / total.applyAsDouble("firingsOnOne");
      double two = total.applyAsDouble("nanosOnTwo") / total.applyAsDouble("firingsOnTwo");
      onOne.addValue(one);
      speedUps.addValue(one / two);
    }
    known.put(
        List.of(who, Workload.SCATTERED, cells), median(who, Workload.SCATTERED, cells, onOne));
    return speedUps.getPercentile(50);
  }

  private double nanos(Who who, Workload workload, int cells) {
    return known.computeIfAbsent(
        List.of(who, workload, cells), key -> measure(who, workload, cells));
  }

  private double measure(Who who, Workload workload, int cells) {
    // These two move references about, which costs them less under the parallel collector.
    String collector = who == Who.NETTY || who == Who.QUEUE ? "-XX:+UseParallelGC" : "-XX:+UseG1GC";
    var options =
        Jmh.options(
                FiringBenchmark.class.getName(),
                quick,
                cells <= MILLION ? 2 : PEERS.contains(who) ? 6 : 3,
                collector)
            .param("who", who.name())
            .param("workload", workload.name())
            .param("cells", Integer.toString(cells));
    Statistics nanos =
        Objects.requireNonNull(Jmh.run(options).getSecondaryResults().get("firings"))
            .getStatistics();
    return median(who, workload, cells, nanos);
  }

  /** Also shows the spread, as progress. */
  private static double median(Who who, Workload workload, int cells, Statistics nanos) {
    System.err.println(
        Row.text(
            "  %s, %s cells, %s: %.1f ns (%.1f to %.1f)",
            workload.label(),
            Row.size(cells),
            who.label(),
            nanos.getPercentile(50),
            nanos.getMin(),
            nanos.getMax()));
    return nanos.getPercentile(50);
  }
}
