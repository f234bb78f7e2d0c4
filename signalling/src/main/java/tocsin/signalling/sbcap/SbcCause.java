package tocsin.signalling.sbcap;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tocsin.signalling.aper.IeFault;
import tocsin.signalling.aper.PduFault;

/**
 * The result of an SBc-AP request, or the reason for an Error Indication (TS 29.168 4.4).
 *
 * @param value 0 to 255
 */
public record SbcCause(int value) {
  /** The request was passed on to eNBs. */
  public static final SbcCause MESSAGE_ACCEPTED = new SbcCause(0);

  /** A value names nothing that the receiver has. */
  public static final SbcCause PARAMETER_VALUE_INVALID = new SbcCause(2);

  /** No eNB serves any of the tracking areas. */
  public static final SbcCause TRACKING_AREA_NOT_VALID = new SbcCause(4);

  /** A mandatory IE is absent. */
  public static final SbcCause MISSING_MANDATORY_ELEMENT = new SbcCause(6);

  /** Too many requests are under way. */
  public static final SbcCause MME_CAPACITY_EXCEEDED = new SbcCause(7);

  /** Nothing can be broadcast now. */
  public static final SbcCause WARNING_BROADCAST_NOT_OPERATIONAL = new SbcCause(10);

  /** The PDU could not be decoded. */
  public static final SbcCause TRANSFER_SYNTAX_ERROR = new SbcCause(13);

  /** Something of criticality reject was not understood. */
  public static final SbcCause ABSTRACT_SYNTAX_ERROR_REJECT = new SbcCause(16);

  /** Something of criticality notify was not understood. */
  public static final SbcCause ABSTRACT_SYNTAX_ERROR_NOTIFY = new SbcCause(17);

  /** IEs were repeated or out of order. */
  public static final SbcCause FALSELY_CONSTRUCTED = new SbcCause(18);

  private static final List<String> NAMES =
      List.of(
          "message-accepted",
          "parameter-not-recognised",
          "parameter-value-invalid",
          "valid-message-not-identified",
          "tracking-area-not-valid",
          "unrecognised-message",
          "missing-mandatory-element",
          "mme-capacity-exceeded",
          "mme-memory-exceeded",
          "warning-broadcast-not-supported",
          "warning-broadcast-not-operational",
          "message-reference-already-used",
          "unspecified-error",
          "transfer-syntax-error",
          "semantic-error",
          "message-not-compatible-with-receiver-state",
          "abstract-syntax-error-reject",
          "abstract-syntax-error-ignore-and-notify",
          "abstract-syntax-error-falsely-constructed-message");

  /** Returns every cause that refuses a request, by its name. */
  public static Map<String, SbcCause> refusalsByName() {
    return IntStream.range(1, NAMES.size())
        .boxed()
        .collect(Collectors.toMap(NAMES::get, SbcCause::new));
  }

  static SbcCause of(PduFault fault) {
    return switch (fault.kind()) {
      case TRANSFER_SYNTAX -> TRANSFER_SYNTAX_ERROR;
      case UNKNOWN_PROCEDURE ->
          fault.notifyOnly() ? ABSTRACT_SYNTAX_ERROR_NOTIFY : ABSTRACT_SYNTAX_ERROR_REJECT;
      case FALSELY_CONSTRUCTED -> FALSELY_CONSTRUCTED;
      case REJECTED_IES ->
          fault.ies().stream().allMatch(ie -> ie.typeOfError() == IeFault.TypeOfError.MISSING)
              ? MISSING_MANDATORY_ELEMENT
              : ABSTRACT_SYNTAX_ERROR_REJECT;
    };
  }

  /** Returns whether it is {@code message-accepted}. */
  public boolean accepted() {
    return value == 0;
  }

  /** Returns the name, or the number of a cause that has none. */
  @Override
  public String toString() {
    return value < NAMES.size() ? NAMES.get(value) : "cause " + value;
  }
}
