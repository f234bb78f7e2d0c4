package tocsin.signalling.aper;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A received message that may be acted on.
 *
 * @param header as received
 * @param message the IEs that were understood
 * @param skipped the IEs that were not, each of criticality ignore or notify
 */
public record Decoded<M>(PduHeader header, M message, List<IeFault> skipped) {
  /** Returns the diagnostics that the response must carry, or null (TS 36.413 10.3.4.2). */
  public @Nullable Diagnostics responseDiagnostics() {
    return skipped.isEmpty() ? null : Diagnostics.ofIes(notified());
  }

  /** Returns those that an Error Indication carries for a message without a response, or null. */
  public @Nullable Diagnostics indicationDiagnostics() {
    return responseDiagnostics() == null ? null : Diagnostics.of(header, notified());
  }

  /** Returns what was skipped, to follow the message's name in a log. */
  public String skippedInWords() {
    return ", which was used though " + LogText.few(skipped);
  }

  private List<IeFault> notified() {
    return skipped.stream().filter(ie -> ie.criticality() == Criticality.NOTIFY).toList();
  }
}
