package tocsin.engine;

/** FDD, or a TDD uplink-downlink configuration (TS 36.211 4.2). */
public enum Duplex {
  /** Every subframe is downlink. */
  FDD("DDDDDDDDDD"),
  /** TDD configuration 0. */
  TDD0("DSUUUDSUUU"),
  /** TDD configuration 1. */
  TDD1("DSUUDDSUUD"),
  /** TDD configuration 2. */
  TDD2("DSUDDDSUDD"),
  /** TDD configuration 3. */
  TDD3("DSUUUDDDDD"),
  /** TDD configuration 4. */
  TDD4("DSUUDDDDDD"),
  /** TDD configuration 5. */
  TDD5("DSUDDDDDDD"),
  /** TDD configuration 6. */
  TDD6("DSUUUDSUUD");

  private final String subframes;

  Duplex(String subframes) {
    this.subframes = subframes;
  }

  boolean isDownlink(int subframe) {
    return subframes.charAt(subframe) == 'D';
  }
}
