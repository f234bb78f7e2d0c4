package tocsin.bench.run;

import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A seeded scenario: a day of 300 regional warnings in 300,000 cells. Each covers 5 to 40 tracking
 * areas of 300 cells, has one to four pages, repeats every 1 to 10 minutes, and is killed after 20
 * minutes to 3 hours. Every request goes to every eNB.
 */
public final class RegionalDay {
  private static final int WARNINGS = 300;
  private static final int TACS = 1000;
  private static final int[] PERIODS_S = {60, 120, 300, 600};
  private static final int LATEST_START_S = 21 * 3600;

  private RegionalDay() {}

  public static String yaml() {
    SplittableRandom random = new SplittableRandom(1);
    Map<Long, String> steps = new TreeMap<>();
    for (int serial = 0; serial < WARNINGS; serial++) {
      // The serial in the milliseconds gives each step a time of its own.
      long startMs = 1000L * random.nextInt(LATEST_START_S) + serial;
      long endMs = startMs + 1000L * random.nextInt(20 * 60, 3 * 3600);
      int size = random.nextInt(5, 41);
      int firstTac = 1 + random.nextInt(TACS - size);
      String tacs =
          IntStream.range(firstTac, firstTac + size)
              .mapToObj(Integer::toString)
              .collect(Collectors.joining(", "));
      String name =
          "messageId: %s, serial: %s, area: {tacs: [%s]}"
              .formatted(4371 + serial % 8, serial, tacs);
      String text = "Flood warning. Move to higher ground. ".repeat(random.nextInt(1, 10)).strip();
      int periodS = PERIODS_S[random.nextInt(PERIODS_S.length)];
      steps.put(
          startMs, "warn: {%s, period: %ss, count: 0, text: %s}".formatted(name, periodS, text));
      steps.put(endMs, "kill: {" + name + "}");
    }
    StringBuilder yaml =
        new StringBuilder(
            """
            network: {plmn: 001-01, generate: {enbs: 30000, cellsPerEnb: 10, cellsPerTac: 300, seed: 1}}
            until: 24h
            timeline:
            """);
    steps.forEach((atMs, step) -> yaml.append("  - {at: " + atMs + "ms, " + step + "}\n"));
    return yaml.toString();
  }
}
