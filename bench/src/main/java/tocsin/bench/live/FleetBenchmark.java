package tocsin.bench.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/**
 * Brings a fleet up in one {@code tocsin enb} process, against {@code tocsin mme} in another, and
 * has every eNB answer and broadcast one warning. Both run on loopback, through the launcher.
 */
public final class FleetBenchmark {
  private static final int CELLS_PER_ENB = 3;
  private static final int CONNECTS_PER_SECOND = 100_000;
  private static final long PATIENCE_SECONDS = 180;

  /** Away from 36412 and 9899, so that an MME that already runs here is not disturbed. */
  private static final String MME = "127.0.0.1:36499";

  private static final String UDP_PORT = "9919";

  /** The second of rest keeps the last setups out of the warning's time. */
  private static final String SCENARIO =
      """
      timeline:
        - at: 1s
          warn: {messageId: 4371, serial: 0x4010, text: Flood warning. Move to higher ground.}
      until: 5s
      """;

  /**
   * What was measured.
   *
   * @param setupMs from starting the eNB process, its JVM included, until all are set up
   * @param answerMs from the MME's sending the warning until it has the last answer
   * @param enbPeakMib the eNB process's peak resident memory
   * @param mmePeakMib the MME process's, up to the last answer
   */
  public record Result(
      int enbs, String transport, long setupMs, long answerMs, long enbPeakMib, long mmePeakMib) {
    @Override
    public String toString() {
      return String.format(
          Locale.ROOT,
          "%,d eNBs on %s: set up in %,d ms, all answered in %,d ms;"
              + " peak memory %,d MiB (eNBs) and %,d MiB (MME)",
          enbs,
          transport,
          setupMs,
          answerMs,
          enbPeakMib,
          mmePeakMib);
    }
  }

  private FleetBenchmark() {}

  /** Takes the launcher, the number of eNBs and the transport: {@code scripts/tocsin 10000 udp}. */
  public static void main(String[] args) throws IOException, InterruptedException {
    System.out.println(
        measure(
            Path.of(args.length > 0 ? args[0] : "scripts/tocsin"),
            args.length > 1 ? Integer.parseInt(args[1]) : 10_000,
            args.length > 2 ? args[2] : "udp"));
  }

  /**
   * Runs the benchmark once.
   *
   * @throws IllegalStateException if a process fails, or an answer or a broadcast is missing
   */
  public static Result measure(Path launcher, int enbs, String transport)
      throws IOException, InterruptedException {
    Path scenario = Files.writeString(Files.createTempFile("tocsin-fleet", ".yaml"), SCENARIO);
    try (Node mme =
        new Node(
            launcher,
            transport,
            "mme --timeout 60s --listen %s --wait-for-enbs %s --scenario".formatted(MME, enbs),
            scenario.toString())) {
      mme.awaitLog("listening for eNBs");
      long startNanos = System.nanoTime();
      try (Node fleet =
          new Node(
              launcher,
              transport,
              "enb --mme %s --enbs %s --cells-per-enb %s --connect-rate %s"
                  .formatted(MME, enbs, CELLS_PER_ENB, CONNECTS_PER_SECOND))) {
        mme.awaitLog("the timeline starts");
        long setupMs = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos);
        mme.awaitLog("sent to");
        long mmePeakMib = mme.peakMib();
        JsonNode request = mme.summary().at("/requests/0");
        long enbPeakMib = fleet.peakMib();
        fleet.process.destroy();
        check("answers", request.at("/outcomes/cells"), enbs);
        check("cells in the answers", request.path("cells"), (long) enbs * CELLS_PER_ENB);
        check(
            "broadcasts", fleet.summary().at("/transmissions/sib12"), (long) enbs * CELLS_PER_ENB);
        long answerMs = request.path("slowestMs").asLong();
        return new Result(enbs, transport, setupMs, answerMs, enbPeakMib, mmePeakMib);
      }
    } finally {
      Files.delete(scenario);
    }
  }

  private static void check(String what, JsonNode found, long expected) {
    if (found.asLong() != expected) {
      throw new IllegalStateException(found.asLong() + " " + what + ", not " + expected);
    }
  }

  /** One process, with its summary and its log in files. */
  private static final class Node implements AutoCloseable {
    private final Path out = Files.createTempFile("tocsin-fleet", ".json");
    private final Path log = Files.createTempFile("tocsin-fleet", ".log");
    private final Process process;

    Node(Path launcher, String transport, String words, String... more) throws IOException {
      List<String> command = new ArrayList<>(List.of(launcher.toAbsolutePath().toString()));
      command.addAll(List.of(words.split(" ", -1)));
      command.addAll(List.of(more));
      command.addAll(List.of("--json", "--transport", transport, "--udp-port", UDP_PORT));
      process =
          new ProcessBuilder(command)
              .redirectOutput(out.toFile())
              .redirectError(log.toFile())
              .start();
    }

    void awaitLog(String text) throws IOException, InterruptedException {
      long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
      while (!Files.readString(log).contains(text)) {
        if (process.waitFor(10, TimeUnit.MILLISECONDS) || System.nanoTime() - deadline > 0) {
          throw new IllegalStateException("never logged '" + text + "':\n" + Files.readString(log));
        }
      }
    }

    /** The launcher replaces itself with the JVM, so this is the JVM's. */
    long peakMib() throws IOException {
      String status = Files.readString(Path.of("/proc/" + process.pid() + "/status"));
      return Long.parseLong(status.replaceFirst("(?s).*VmHWM:\\s*(\\d+) kB.*", "$1")) / 1024;
    }

    JsonNode summary() throws IOException, InterruptedException {
      if (!process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS) || process.exitValue() != 0) {
        throw new IllegalStateException("a process failed:\n" + Files.readString(log));
      }
      return new ObjectMapper().readTree(out.toFile());
    }

    @Override
    public void close() throws IOException {
      process.destroyForcibly();
      Files.delete(out);
      Files.delete(log);
    }
  }
}
