package tocsin.taps.feed;

/** Why a client is dropped. The text never holds a string of the client's, as it is logged. */
final class Refusal extends Exception {
  private static final long serialVersionUID = 1;

  final Reason reason;
  final String text;

  Refusal(Reason reason, String text) {
    super(text, null, false, false);
    this.reason = reason;
    this.text = text;
  }
}
