package tocsin.signalling.aper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tocsin.engine.encoding.bits.DecodeException;
import tocsin.signalling.aper.IeFault.TypeOfError;

/**
 * Criticality Diagnostics (TS 36.413 9.2.1.21): what was wrong with a received message.
 *
 * @param procedureCode the procedure of that message; only in an Error Indication
 * @param triggeringMessage its kind; only in an Error Indication
 * @param procedureCriticality its criticality as received
 * @param ies the IEs at fault; only the first 256 are kept
 */
public record Diagnostics(
    @Nullable Integer procedureCode,
    @Nullable MessageKind triggeringMessage,
    @Nullable Criticality procedureCriticality,
    List<IeFault> ies) {
  private static final int MAX_IES = 256;
  private static final AsnType<TypeOfError> ERROR =
      AsnTypes.extensibleEnumerated(TypeOfError.values());
  private static final AsnType<List<IeFault>> IES =
      AsnTypes.list(MAX_IES, AsnType.of(Diagnostics::readIe, Diagnostics::writeIe));

  /** Copies the list. */
  public Diagnostics {
    ies = List.copyOf(ies.subList(0, Math.min(ies.size(), MAX_IES)));
  }

  /** Returns the diagnostics for an Error Indication, which name the procedure. */
  public static Diagnostics of(PduHeader header, List<IeFault> ies) {
    return new Diagnostics(header.procedureCode(), header.kind(), header.criticality(), ies);
  }

  /** Returns the diagnostics for a procedure's own outcome, or null with no IE to report. */
  public static @Nullable Diagnostics ofIes(List<IeFault> ies) {
    return ies.isEmpty() ? null : new Diagnostics(null, null, null, ies);
  }

  /** Returns the type in a protocol whose triggering messages end with {@code last}. */
  public static AsnType<Diagnostics> type(MessageKind last) {
    MessageKind[] all = MessageKind.values();
    AsnType<MessageKind> kind =
        AsnTypes.enumerated(Arrays.copyOf(all, List.of(all).indexOf(last) + 1));
    return AsnType.of(in -> read(in, kind), (out, value) -> value.write(out, kind));
  }

  @Override
  public String toString() {
    List<Object> parts = new ArrayList<>(ies);
    if (procedureCode != null) {
      parts.add(0, "procedure " + procedureCode);
    }
    return LogText.few(parts);
  }

  private static Diagnostics read(PerReader in, AsnType<MessageKind> kind) throws DecodeException {
    boolean additions = in.flag();
    boolean hasCode = in.flag();
    boolean hasKind = in.flag();
    boolean hasCriticality = in.flag();
    boolean hasIes = in.flag();
    boolean extensions = in.flag();
    Diagnostics value =
        new Diagnostics(
            hasCode ? in.integer(0, 255) : null,
            hasKind ? kind.read(in) : null,
            hasCriticality ? Criticality.TYPE.read(in) : null,
            hasIes ? IES.read(in) : List.of());
    in.endSequence(additions, extensions);
    return value;
  }

  private void write(PerWriter out, AsnType<MessageKind> kind) {
    out.flag(false).flag(procedureCode != null).flag(triggeringMessage != null);
    out.flag(procedureCriticality != null).flag(!ies.isEmpty()).flag(false);
    if (procedureCode != null) {
      out.integer(procedureCode, 0, 255);
    }
    if (triggeringMessage != null) {
      kind.write(out, triggeringMessage);
    }
    if (procedureCriticality != null) {
      Criticality.TYPE.write(out, procedureCriticality);
    }
    if (!ies.isEmpty()) {
      IES.write(out, ies);
    }
  }

  private static IeFault readIe(PerReader in) throws DecodeException {
    int preamble = in.beginSequence();
    IeFault ie = new IeFault(Criticality.TYPE.read(in), in.integer(0, 0xffff), ERROR.read(in));
    in.endSequence(preamble);
    return ie;
  }

  private static void writeIe(PerWriter out, IeFault ie) {
    out.beginSequence().value(Criticality.TYPE, ie.criticality()).integer(ie.id(), 0, 0xffff);
    ERROR.write(out, ie.typeOfError());
  }
}
