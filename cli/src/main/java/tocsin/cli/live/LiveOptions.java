package tocsin.cli.live;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tocsin.cli.error.RunFailedException;
import tocsin.cli.input.Numbers;
import tocsin.sctp.SctpTransport;
import tocsin.sctp.TransportException;
import tocsin.sctp.TransportKind;

/** The options of every command that speaks SCTP. */
public final class LiveOptions {
  /** Stands for no {@code --duration}. */
  public static final long FOREVER_MS = Long.MAX_VALUE;

  @Option(
      names = "--transport",
      paramLabel = "KIND",
      description = "auto, kernel, raw or udp. Default: auto, the first that can work.")
  private TransportKind transport = TransportKind.AUTO;

  @Option(
      names = "--udp-port",
      paramLabel = "PORT",
      description = "On udp, the UDP port of the side that listens. Default: 9899.")
  private String udpPort = String.valueOf(SctpTransport.DEFAULT_UDP_PORT);

  @Option(names = "--duration", paramLabel = "D", description = "Run this long, as in 30s or 5m.")
  private @Nullable String duration;

  @Option(names = "--lenient", description = "Accept misordered IEs and an empty {true} indicator.")
  private boolean lenient;

  /** Returns {@code --duration}, or {@link #FOREVER_MS}. */
  public long durationMs() {
    return duration == null ? FOREVER_MS : Flags.parse("--duration", duration, Numbers::durationMs);
  }

  /** Returns {@code --lenient}. */
  public boolean lenient() {
    return lenient;
  }

  SctpTransport openTransport() {
    try {
      return SctpTransport.open(transport, Flags.integer("--udp-port", udpPort, 1, 65_535));
    } catch (TransportException e) {
      throw new RunFailedException(String.valueOf(e.getMessage()), e);
    }
  }
}
