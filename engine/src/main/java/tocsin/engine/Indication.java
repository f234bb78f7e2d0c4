package tocsin.engine;

/** The warning flags of a Paging message (TS 36.331 5.3.2). */
public enum Indication {
  /** Read SIB10 and SIB11. */
  ETWS,
  /** Read SIB12. */
  CMAS
}
