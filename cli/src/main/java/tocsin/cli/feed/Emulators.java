package tocsin.cli.feed;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import tocsin.cli.error.RunFailedException;
import tocsin.cli.input.Words;
import tocsin.cli.output.Observers;
import tocsin.cli.summary.SummaryText;
import tocsin.enb.CellEvent;
import tocsin.taps.feed.Feed;
import tocsin.taps.feed.FeedSettings;
import tocsin.taps.feed.Reports;

/** The emulator feed as a command uses it. */
public final class Emulators implements AutoCloseable {
  private final Feed feed;
  private final FeedSettings settings;
  private final Consumer<String> log;

  Emulators(
      SocketAddress address, FeedSettings settings, Observers observers, Consumer<String> log) {
    this.settings = settings;
    this.log = line -> log.accept("feed: " + line);
    try {
      feed = new Feed(address, observers.network(), settings, this.log);
    } catch (IOException e) {
      throw new RunFailedException(
          "cannot listen on "
              + text(address)
              + ": "
              + e.getMessage()
              + "; give --feed another address",
          e);
    }
    observers.addTaps(feed::newTap);
  }

  /**
   * Plays a scenario for the clients. In lock-step it returns early once they have all gone.
   *
   * @param clock sends every subframe before the time that it is given
   * @param cells applies what a client reports
   */
  public void play(LongConsumer clock, BiConsumer<CellEvent, int[]> cells, long untilMs) {
    announce(true);
    try {
      feed.play(clock, reports(cells), untilMs);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      feed.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private void announce(boolean waits) {
    log.accept(
        "listening on "
            + text(feed.address())
            + (settings.lockStep()
                ? " in lock-step"
                : " with a look-ahead of " + SummaryText.plural(settings.lookAheadMs(), "subframe"))
            + (waits
                ? "; time waits for " + SummaryText.plural(settings.firstClients(), "client")
                : ""));
  }

  private static Reports reports(BiConsumer<CellEvent, int[]> cells) {
    return (restarted, indices) ->
        cells.accept(restarted ? CellEvent.RESTART : CellEvent.FAIL, indices);
  }

  private static UncheckedIOException failure(IOException e) {
    return new UncheckedIOException("the feed failed", e);
  }

  private static String text(SocketAddress address) {
    if (address instanceof InetSocketAddress inet) {
      String host = inet.getAddress().getHostAddress();
      return (inet.getAddress() instanceof Inet6Address ? "[" + host + "]" : host)
          + ":"
          + inet.getPort();
    }
    return FeedOptions.UNIX + Words.printable(address.toString());
  }
}
