package tocsin.signalling.aper;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tocsin.engine.Octets;
import tocsin.engine.Release;
import tocsin.engine.encoding.bits.DecodeException;

/** Decodes and encodes the PDUs of one protocol from its tables. Immutable and thread-safe. */
public final class PduCodec<M> {
  private static final List<MessageKind> KINDS = List.of(MessageKind.values());
  private static final int PDU_KINDS = 3;

  private final int errorIndicationCode;
  private final @Nullable MessageTable<?>[] byHeader = new MessageTable<?>[256 * PDU_KINDS];
  private final IdentityHashMap<Class<?>, MessageTable<?>> byType = new IdentityHashMap<>();

  /** Takes one table for each message. */
  public PduCodec(int errorIndicationCode, List<MessageTable<? extends M>> tables) {
    this.errorIndicationCode = errorIndicationCode;
    for (MessageTable<? extends M> table : tables) {
      byHeader[slot(table.header())] = table;
      byType.put(table.type(), table);
    }
  }

  /**
   * Encodes a message.
   *
   * @throws IllegalArgumentException if a value is out of range; the message names the IE
   */
  public Octets encode(M message) {
    MessageTable<?> table = tableOf(message);
    PduHeader header = table.header();
    PerWriter out = new PerWriter();
    // A PDU begins like an IE, so the same code writes both.
    int start = out.beginField(kindAndProcedureCode(header), header.criticality());
    table.writeBody(out, message);
    return out.endOpen(start).toOctets();
  }

  /**
   * Decodes a PDU as a receiver of some release would.
   *
   * @param lenient whether to accept misordered IEs, and an empty value for an indicator
   */
  public Decoded<M> decode(Octets pdu, Release release, boolean lenient) throws PduFault {
    try {
      return read(pdu, release, lenient);
    } catch (PduFault fault) {
      throw !lenient && acceptedWhenLenient(pdu, release, fault) ? fault.withLenientHint() : fault;
    }
  }

  /** Returns the header that a message is sent with. */
  public PduHeader header(M message) {
    return tableOf(message).header();
  }

  private MessageTable<?> tableOf(M message) {
    return Objects.requireNonNull(byType.get(message.getClass()));
  }

  private boolean acceptedWhenLenient(Octets pdu, Release release, PduFault strict) {
    if (strict.kind() == PduFault.Kind.UNKNOWN_PROCEDURE
        || strict.kind() == PduFault.Kind.REJECTED_IES) {
      return false;
    }
    try {
      read(pdu, release, true);
      return true;
    } catch (PduFault stillFaulty) {
      return false;
    }
  }

  @SuppressWarnings("unchecked")
  private Decoded<M> read(Octets pdu, Release release, boolean lenient) throws PduFault {
    // TS 36.413 10.5: an Error Indication is never answered, however little of it arrived.
    boolean answerable = pdu.length() < 2 || pdu.get(1) != errorIndicationCode;
    PerReader in = new PerReader(pdu, lenient);
    PduHeader header = null;
    try {
      header = readHeader(in);
      in.enterLast();
    } catch (DecodeException e) {
      throw undecodable("the PDU", e, header, answerable);
    }
    MessageTable<?> table = byHeader[slot(header)];
    if (table == null || !table.knownTo(release)) {
      PduFault unknown = PduFault.unknownProcedure(header);
      throw answerable ? unknown : unknown.unanswered();
    }
    BodyReader body = new BodyReader(in, table, release);
    try {
      body.read();
    } catch (DecodeException e) {
      throw undecodable(table.name(), e, header, answerable);
    }
    IeValues values = body.checkedValues(header, answerable && header.initiating());
    return new Decoded<>(header, (M) table.toMessage(values), in.notUnderstood());
  }

  static PduHeader readHeader(PerReader in) throws DecodeException {
    return new PduHeader(KINDS.get(in.choice(PDU_KINDS)), in.integer(0, 255), Criticality.read(in));
  }

  private static PduFault undecodable(
      String what, DecodeException cause, @Nullable PduHeader header, boolean answerable) {
    String text = "cannot decode " + what + ": " + cause.getMessage();
    return new PduFault(PduFault.Kind.TRANSFER_SYNTAX, text, header, List.of(), null, answerable);
  }

  /** Packs a PDU's first two octets: an extension bit, the kind (2 bits), padding, and the code. */
  private static int kindAndProcedureCode(PduHeader header) {
    return header.kind().number() << 13 | header.procedureCode();
  }

  private static int slot(PduHeader header) {
    return header.procedureCode() * PDU_KINDS + header.kind().number();
  }
}
