package tocsin.simulator.decode;

import java.util.function.Consumer;

/** Where a listing goes. Lines from files are written in batches, and those from a pipe at once. */
final class ListingOutput {
  private static final int BATCH_CHARS = 1 << 15;

  private final Consumer<String> results;
  private final Consumer<String> notices;
  private final int batchChars;
  private final StringBuilder batch = new StringBuilder();

  ListingOutput(Consumer<String> results, Consumer<String> notices, boolean atOnce) {
    this.results = results;
    this.notices = notices;
    batchChars = atOnce ? 0 : BATCH_CHARS;
  }

  /** Takes a line with its line end. */
  void line(String line) {
    batch.append(line);
    if (batch.length() > batchChars) {
      flush();
    }
  }

  void notice(String notice) {
    flush();
    notices.accept(notice);
  }

  void flush() {
    if (!batch.isEmpty()) {
      String lines = batch.toString();
      batch.setLength(0);
      results.accept(lines);
    }
  }
}
