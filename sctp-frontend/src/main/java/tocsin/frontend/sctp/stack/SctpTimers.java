package tocsin.frontend.sctp.stack;

import java.util.OptionalInt;

/**
 * The protocol parameters of RFC 9260 clause 16 that users may set, the same on every transport.
 *
 * @param heartbeatMs HB.interval, or empty to go by the number of associations
 * @param rtoMinMs RTO.Min, the shortest retransmission time-out
 * @param rtoMaxMs RTO.Max
 * @param maxRetransmissions Association.Max.Retrans and Path.Max.Retrans
 */
public record SctpTimers(
    OptionalInt heartbeatMs, int rtoMinMs, int rtoMaxMs, int maxRetransmissions) {
  /** No timer may be shorter, since usrsctp looks at its timers only every 50 ms. */
  public static final int SHORTEST_MS = 100;

  /** Linux holds the longest time-out of an INIT in 16 bits. */
  public static final int LONGEST_RTO_MS = 60_000;

  public static final int LONGEST_HEARTBEAT_MS = 3_600_000;
  public static final int MOST_RETRANSMISSIONS = 100;

  /**
   * The RFC's values take minutes to notice a dead peer; these take seconds. The shortest RTO is
   * above the 200 ms for which a peer may delay its SACK.
   */
  public static final SctpTimers DEFAULT = new SctpTimers(OptionalInt.empty(), 300, 1000, 6);

  private static final int QUICK_HEARTBEAT_ASSOCIATIONS = 1000;
  private static final int QUICK_HEARTBEAT_MS = 2000;
  private static final int RFC_HEARTBEAT_MS = 30_000;

  /**
   * Returns the heartbeat interval of a new association, given how many others stand. By default
   * only the first get a short one, as heartbeats are most of what a large idle fleet costs.
   */
  public int heartbeatMsBeside(int associations) {
    return heartbeatMs.orElse(
        associations < QUICK_HEARTBEAT_ASSOCIATIONS ? QUICK_HEARTBEAT_MS : RFC_HEARTBEAT_MS);
  }

  /** Returns the RTO that holds until a round trip has been measured. */
  public int rtoInitialMs() {
    return Math.max(rtoMinMs, Math.min(500, rtoMaxMs));
  }

  /** Returns how long to try one address of a peer. */
  public int connectMs() {
    return 5 * Math.max(1000, rtoMinMs);
  }

  /** Returns how long closing may take, before it aborts. */
  public int shutdownMs() {
    return 3 * Math.max(1000, rtoMinMs);
  }
}
