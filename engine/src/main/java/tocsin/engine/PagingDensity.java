package tocsin.engine;

/** The parameter nB of TS 36.304 7.1: paging occasions in a cycle of T frames. */
public enum PagingDensity {
  /** 4T. */
  FOUR_T(128),
  /** 2T. */
  TWO_T(64),
  /** T. */
  ONE_T(32),
  /** T/2. */
  HALF_T(16),
  /** T/4. */
  QUARTER_T(8),
  /** T/8. */
  ONE_EIGHTH_T(4),
  /** T/16. */
  ONE_SIXTEENTH_T(2),
  /** T/32. */
  ONE_THIRTY_SECOND_T(1);

  private final int per32Frames;

  PagingDensity(int per32Frames) {
    this.per32Frames = per32Frames;
  }

  int occasionsIn(int frames) {
    return frames / 32 * per32Frames;
  }
}
