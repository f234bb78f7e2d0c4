package tocsin.bench;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Times {@code tocsin decode} beside tshark, both from outside and both printing a line for each
 * PDU, and then has it read gigabytes in a small heap. {@code tocsin run} writes the captures.
 */
final class CaptureReading {
  private static final String SMALL_HEAP = "64m";
  private static final int ENBS = 100;
  private static final String FRAME_FIELDS = "frame.time_epoch frame.number ipv6.src ";
  private static final String S1AP_FIELDS =
      FRAME_FIELDS
          + "ipv6.dst s1ap.procedureCode s1ap.MessageIdentifier s1ap.SerialNumber"
          + " s1ap.RepetitionPeriod s1ap.NumberofBroadcastRequest s1ap.WarningMessageContents"
          + " s1ap.CellIdentity";
  private static final String AIR_FIELDS =
      FRAME_FIELDS
          + "gsmtap.arfcn gsmtap.frame_nr gsmtap.sub_slot lte-rrc.messageIdentifier_r9"
          + " lte-rrc.serialNumber_r9 lte-rrc.warningMessageSegmentNumber_r9"
          + " lte-rrc.warningMessageSegment_r9";

  private final Path scenario = Files.createTempFile("tocsin-bench", ".yaml");
  private final Path capture = Files.createTempFile("tocsin-bench", ".pcap");

  private CaptureReading() throws IOException {}

  static List<ResultRow> measure(boolean quick) throws IOException, InterruptedException {
    CaptureReading bench = new CaptureReading();
    try {
      List<ResultRow> rows = new ArrayList<>();
      rows.add(bench.besideTshark("S1AP", writesAndKills(2500, 1), S1AP_FIELDS));
      if (!quick) {
        rows.add(bench.besideTshark("the air", broadcasts(), AIR_FIELDS));
      }
      rows.add(bench.inSmallHeap(quick ? 3000 : 15_000));
      return rows;
    } finally {
      Files.delete(bench.scenario);
      Files.delete(bench.capture);
    }
  }

  /** Each round is four frames for each eNB. The run ends before much is on the air. */
  private static String writesAndKills(int rounds, int pages) {
    StringBuilder yaml = new StringBuilder(network(1) + "until: 1ms\ntimeline:\n");
    for (int serial = 0; serial < rounds; serial++) {
      String text = serial == 0 ? "&text " + "Flood warning. ".repeat(6 * pages) : "*text ";
      yaml.append(
          "- {at: 0s, warn: {messageId: 4370, serial: %s, text: %s}}\n".formatted(serial, text));
      yaml.append("- {at: 0s, kill: {messageId: 4370, serial: %s}}\n".formatted(serial));
    }
    return yaml.toString();
  }

  private static String broadcasts() {
    return network(3)
        + "until: 30m\ntimeline: [{at: 0s, warn: {messageId: 4370, serial: 1, period: 1s, count: 0,"
        + " concurrent: true, text: "
        + "Flood warning. ".repeat(20)
        + "}}]\n";
  }

  private static String network(int cellsPerEnb) {
    return "network: {generate: {enbs: " + ENBS + ", cellsPerEnb: " + cellsPerEnb + "}}\n";
  }

  private ResultRow besideTshark(String what, String yaml, String fields)
      throws IOException, InterruptedException {
    Files.writeString(scenario, yaml);
    seconds(tocsin("run", scenario, "--pcap", capture));
    List<String> tshark =
        new ArrayList<>(List.of("tshark", "-n", "-r", capture.toString(), "-Tfields"));
    for (String field : fields.split(" ", -1)) {
      tshark.add("-e" + field);
    }
    long frames = countFrames();
    // Tocsin also prints a line for each text that it has joined.
    long lines = countLines(tocsin("decode", "--all", capture).start().getInputStream());
    if (lines < frames) {
      throw new IllegalStateException(lines + " lines for " + frames + " frames");
    }
    double theirs = seconds(new ProcessBuilder(tshark));
    double ours = seconds(tocsin("decode", "--all", capture));
    double ratio = theirs / ours;
    return ResultRow.target(
        ResultRow.text("`decode --all` beside tshark: %,d frames of %s", frames, what),
        ResultRow.text("**%.1f×** (%.1f s and %.1f s)", ratio, ours, theirs),
        "5×",
        ratio >= 5);
  }

  private ResultRow inSmallHeap(int rounds) throws IOException, InterruptedException {
    Files.writeString(scenario, writesAndKills(rounds, 15));
    Process writer = tocsin("run", scenario, "--pcap", "-").redirectError(Redirect.DISCARD).start();
    ProcessBuilder decode = tocsin("decode", "--protocol=s1ap", "-");
    decode
        .environment()
        .merge("TOCSIN_JAVA_OPTS", "-Xmx" + SMALL_HEAP, (old, heap) -> old + " " + heap);
    Process reader = decode.redirectError(Redirect.DISCARD).start();
    try {
      var octets = CompletableFuture.supplyAsync(() -> copy(writer, reader));
      long lines = countLines(reader.getInputStream());
      if (reader.waitFor() != 0 || lines != 4L * ENBS * rounds) {
        throw new IllegalStateException("decode listed " + lines + " of " + 4L * ENBS * rounds);
      }
      return ResultRow.figure(
          "`decode` of a pipe, with -Xmx" + SMALL_HEAP,
          ResultRow.text("**%.1f** GB, %,d PDUs", octets.join() / 1e9, lines));
    } finally {
      writer.destroy();
      reader.destroy();
    }
  }

  private static long copy(Process from, Process to) {
    try (OutputStream out = to.getOutputStream()) {
      return from.getInputStream().transferTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ProcessBuilder tocsin(Object... arguments) {
    List<String> command = new ArrayList<>(List.of(BenchmarkSuite.LAUNCHER.toString()));
    for (Object argument : arguments) {
      command.add(argument.toString());
    }
    return new ProcessBuilder(command);
  }

  private long countFrames() throws IOException {
    Process capinfos = new ProcessBuilder("capinfos", "-Trc", capture.toString()).start();
    String row = new String(capinfos.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return Long.parseLong(row.substring(row.lastIndexOf('\t')).strip());
  }

  /** Runs a command with its output thrown away, so that no disk is timed with it. */
  private static double seconds(ProcessBuilder command) throws IOException, InterruptedException {
    command.redirectOutput(Redirect.DISCARD).redirectError(Redirect.DISCARD);
    long startNanos = System.nanoTime();
    if (command.start().waitFor() != 0) {
      throw new IllegalStateException(command.command() + " failed");
    }
    return (System.nanoTime() - startNanos) / 1e9;
  }

  private static long countLines(InputStream in) throws IOException {
    byte[] buffer = new byte[1 << 16];
    long lines = 0;
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      for (int i = 0; i < count; i++) {
        lines += buffer[i] == '\n' ? 1 : 0;
      }
    }
    return lines;
  }
}
