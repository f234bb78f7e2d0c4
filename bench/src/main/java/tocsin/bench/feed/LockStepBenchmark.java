package tocsin.bench.feed;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.HdrHistogram.Histogram;
import tocsin.feed.FeedServerMessage;
import tocsin.taps.feed.wire.FeedClient;

/**
 * Steps {@code tocsin run --feed}, in another process, through a scenario 1 ms at a time.
 *
 * <p>Each of 100 cells has its own frame offset and sends a SIB12 segment in every one of its
 * slots. The client decodes every frame, and sends the next advance only after the done mark. The
 * time runs from the first step to the last, so it includes the warming up of both JVMs.
 */
public final class LockStepBenchmark {
  /** The number of cells. */
  public static final int CELLS = 100;

  private static final int SIB12_PERIOD_MS = 160;
  private static final Pattern LISTENING = Pattern.compile("listening on (.*) in lock-step");

  /** What carries the feed. */
  public enum Socket {
    TCP,
    UNIX
  }

  /**
   * One run.
   *
   * @param steps how many steps of 1 ms were made
   * @param frames all frames, with SIB1 and paging
   * @param sib12Frames those with a SIB12
   * @param medianStepUs the median time from an advance to its done mark
   * @param p99StepUs its 99th percentile
   */
  public record Result(
      Socket socket,
      int steps,
      long frames,
      long sib12Frames,
      long wallNanos,
      double medianStepUs,
      double p99StepUs) {
    /** Returns how many times faster than real time it ran. */
    public double timesRealTime() {
      return steps * 1e6 / wallNanos;
    }
  }

  private LockStepBenchmark() {}

  /** Takes the path of {@code scripts/tocsin} and the simulated seconds; both are optional. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Path launcher = Path.of(args.length > 0 ? args[0] : "scripts/tocsin");
    int seconds = args.length > 1 ? Integer.parseInt(args[1]) : 240;
    for (Socket socket : Socket.values()) {
      Result result = measure(launcher, socket, seconds);
      System.out.printf(
          Locale.ROOT,
          "%-4s %.1f x real time: %d steps, %d frames, median step %.0f us, p99 %.0f us%n",
          socket,
          result.timesRealTime(),
          result.steps(),
          result.frames(),
          result.medianStepUs(),
          result.p99StepUs());
    }
  }

  /**
   * Runs once.
   *
   * @param launcher the path of {@code scripts/tocsin}
   * @param seconds how long a scenario to step through; a multiple of 4 has whole SIB12 periods
   * @throws IllegalStateException if the frames are not as many as the cells must have sent
   */
  public static Result measure(Path launcher, Socket socket, int seconds)
      throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("tocsin-feed");
    Path scenario = Files.writeString(folder.resolve("feed.yaml"), scenario(seconds));
    Path unix = folder.resolve("feed.sock");
    String feed = socket == Socket.TCP ? "0" : "unix:" + unix;
    Process tocsin =
        new ProcessBuilder(
                launcher.toString(),
                "run",
                scenario.toString(),
                "--feed",
                feed,
                "--lock-step",
                "--json")
            .start();
    try (BufferedReader log = tocsin.errorReader(StandardCharsets.UTF_8)) {
      String bound = awaitListening(log);
      SocketAddress address =
          socket == Socket.UNIX
              ? UnixDomainSocketAddress.of(unix)
              : new InetSocketAddress(
                  InetAddress.getLoopbackAddress(),
                  Integer.parseInt(bound.substring(bound.indexOf(':') + 1)));
      Result result = step(address, socket, seconds * 1000);
      long counted =
          new ObjectMapper().readTree(tocsin.getInputStream()).at("/transmissions/sib12").asLong();
      check(result, counted);
      return result;
    } finally {
      tocsin.destroy();
      tocsin.waitFor();
      Files.deleteIfExists(unix);
      Files.delete(scenario);
      Files.delete(folder);
    }
  }

  /** Seven segments every second are more than the slots hold, so no slot stays empty. */
  private static String scenario(int seconds) {
    return """
        network:
          plmn: 001-01
          radio: {pagingLeadMs: 0, sib12PeriodMs: %d}
          generate: {enbs: %d, cellsPerEnb: 1, cellsPerTac: 10, seed: 1}
        timeline:
          - {at: 0s, warn: {messageId: 4371, serial: 1, period: 1s, count: 0, text: %s}}
        until: %ds
        """
        .formatted(SIB12_PERIOD_MS, CELLS, "Flood warning. ".repeat(90), seconds);
  }

  private static String awaitListening(BufferedReader log) throws IOException {
    StringBuilder said = new StringBuilder();
    for (String line = log.readLine(); line != null; line = log.readLine()) {
      Matcher listening = LISTENING.matcher(line);
      if (listening.find()) {
        return listening.group(1);
      }
      said.append('\n').append(line);
    }
    throw new IllegalStateException("tocsin did not start its feed:" + said);
  }

  private static Result step(SocketAddress address, Socket socket, int steps) throws IOException {
    try (FeedClient client = new FeedClient(address)) {
      client.hello(1);
      client.subscribe();
      client.receiveUntil(message -> message.getSubscribed() != null);
      Histogram stepNanos = new Histogram(3);
      long frames = 0;
      long sib12Frames = 0;
      long startNanos = System.nanoTime();
      long lastNanos = startNanos;
      for (int ms = 1; ms <= steps; ms++) {
        client.advance(ms);
        FeedServerMessage message = client.receive();
        for (; message.getFrame() != null; message = client.receive()) {
          frames++;
          sib12Frames += message.getFrame().getWarning() != null ? 1 : 0;
        }
        if (message.getDone() == null || message.getDone().getUntilMs().longValue() != ms) {
          throw new IllegalStateException("step " + ms + " ended with " + message);
        }
        long nowNanos = System.nanoTime();
        stepNanos.recordValue(nowNanos - lastNanos);
        lastNanos = nowNanos;
      }
      return new Result(
          socket,
          steps,
          frames,
          sib12Frames,
          lastNanos - startNanos,
          stepNanos.getValueAtPercentile(50) / 1e3,
          stepNanos.getValueAtPercentile(99) / 1e3);
    }
  }

  private static void check(Result result, long counted) {
    long fewest = (long) CELLS * Math.floorDiv(result.steps(), SIB12_PERIOD_MS);
    long most = (long) CELLS * Math.floorDiv(result.steps() + SIB12_PERIOD_MS - 1, SIB12_PERIOD_MS);
    if (result.sib12Frames() != counted || counted < fewest || counted > most) {
      throw new IllegalStateException(
          "%d SIB12 frames came, the run counted %d, and the slots hold %d to %d"
              .formatted(result.sib12Frames(), counted, fewest, most));
    }
  }
}
