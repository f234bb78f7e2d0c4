package tocsin.taps.air;

import java.util.List;
import tocsin.engine.Radio;

/** A table of a cell's paging occasions, which repeat in each paging cycle (TS 36.304 7.1). */
final class PagingOccasions {
  /** Every cycle divides this one, so that a lookup needs no division by a variable. */
  private static final int LONGEST_CYCLE_MS = 2560;

  private final short[] waitsMs = new short[LONGEST_CYCLE_MS];

  PagingOccasions(Radio radio) {
    // Backwards over two cycles, so that the end of the first sees the next one's first occasion.
    int nextOccasionMs = 2 * LONGEST_CYCLE_MS;
    for (int ms = 2 * LONGEST_CYCLE_MS - 1; ms >= 0; ms--) {
      nextOccasionMs = radio.isPagingOccasion(ms) ? ms : nextOccasionMs;
      waitsMs[ms % LONGEST_CYCLE_MS] = (short) (nextOccasionMs - ms);
    }
  }

  /** Returns a value that is equal for radios with the same occasions. */
  static Object key(Radio radio) {
    return List.of(radio.pagingCycleMs(), radio.nB(), radio.duplex());
  }

  /** Returns the wait for the next occasion, which is 0 in an occasion. */
  int waitMs(long cellTimeMs) {
    return waitsMs[(int) (cellTimeMs % LONGEST_CYCLE_MS)];
  }
}
