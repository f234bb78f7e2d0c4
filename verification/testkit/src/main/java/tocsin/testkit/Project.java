package tocsin.testkit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Finds the project's files and the public data beside it. */
public final class Project {
  private static final ObjectMapper JSON = new ObjectMapper();

  private Project() {}

  /** Returns a path within the checkout. */
  public static Path path(String relative) {
    return Path.of(System.getProperty("tocsin.root", "..")).toAbsolutePath().resolve(relative);
  }

  /** Returns the rows of a file in {@code src-test-vectors/vectors}. */
  public static List<JsonNode> vectors(String file) {
    return jsonLines(path("src-test-vectors/vectors/" + file));
  }

  /** Reads a JSON Lines file. */
  public static List<JsonNode> jsonLines(Path file) {
    return lines(file).stream().map(Project::json).toList();
  }

  /** Parses one JSON value. */
  public static JsonNode json(String text) {
    try {
      return JSON.readTree(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Returns a file of other projects' data, which is not ours to ship. Without the folder the test
   * is skipped, in CI too, as no package installs it.
   */
  public static Path publicData(String relative) {
    Path file = path("../shared/public/" + relative).normalize();
    Path folder = path("../shared/public").normalize();
    if (!Files.isDirectory(folder)) {
      Prerequisites.skip("the public data is not at " + folder);
    }
    return file;
  }

  /** A row of the public {@code pdus.tsv}. */
  public record PublicPdu(String name, String protocol, String hex, String expected) {}

  /** Returns the public PDUs of one protocol. Skips without them. */
  public static List<PublicPdu> publicPdus(String protocol) {
    return lines(publicData("pdus.tsv")).stream()
        .map(line -> line.split("\t", -1))
        .filter(row -> row[1].equals(protocol))
        .map(row -> new PublicPdu(row[0], row[1], row[2], row[5]))
        .toList();
  }

  /** A row of the public {@code peers.tsv}: what a real peer sent to Tocsin, or broadcast. */
  public record PeerPdu(String hex, String sender, String what) {}

  /** Returns the real peers' PDUs of one protocol. Skips without them. */
  public static List<PeerPdu> peerPdus(String protocol) {
    return lines(publicData("peers.tsv")).stream()
        .map(line -> line.split("\t", -1))
        .filter(row -> row[0].equals(protocol))
        .map(row -> new PeerPdu(row[1], row[2], row[3]))
        .toList();
  }

  private static List<String> lines(Path file) {
    try {
      return Files.readAllLines(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
