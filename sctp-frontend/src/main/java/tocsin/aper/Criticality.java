package tocsin.aper;

/** What a receiver does with a procedure or IE that it does not know (TS 36.413 10.3.2). */
public enum Criticality {
  /** Abandon the procedure and report it. */
  REJECT,
  /** Carry on in silence. */
  IGNORE,
  /** Carry on and report it. */
  NOTIFY;

  static final Type<Criticality> TYPE = Types.enumerated(values());
}
