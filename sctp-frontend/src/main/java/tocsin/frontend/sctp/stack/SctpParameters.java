package tocsin.frontend.sctp.stack;

/** The fixed sizes and counts, the same on every transport. {@link SctpTimers} has the times. */
public final class SctpParameters {
  /** More than fit into {@link SctpTimers#connectMs}, which therefore decides. */
  public static final int MAX_INIT_ATTEMPTS = 100;

  /** How long to wait for a stack's threads to finish. */
  public static final int STOP_MS = 3000;

  /** TS 36.412 clause 7: one stream for common procedures and at least one for UEs. */
  public static final int OUTBOUND_STREAMS = 2;

  public static final int MAX_INBOUND_STREAMS = 32;
  public static final int SEND_BUFFER_OCTETS = 2 << 20;
  public static final int RECEIVE_BUFFER_OCTETS = 512 << 10;

  /** The most that one read takes. A longer message arrives in fragments. */
  public static final int READ_OCTETS = 64 << 10;

  /** The ports from which we connect lie above S1's and SBc's. */
  public static final int FIRST_EPHEMERAL_PORT = 40960;

  public static final int EPHEMERAL_PORTS = 65536 - FIRST_EPHEMERAL_PORT;

  private SctpParameters() {}
}
