package tocsin.taps.handset;

import tocsin.engine.Ecgi;
import tocsin.engine.Plmn;

/**
 * A cell's random numbers. Each is a hash of the seed, the cell's global identity and what it is
 * drawn for, so none depends on threads, on the order of events or on which other cells there are.
 */
final class CellRandom {
  private final long state;

  CellRandom(long seed, Ecgi cell) {
    state = stateOf(seed, cell.plmn(), cell.cell());
  }

  /** Returns a number in [0, 1). A sample of a share s takes the cells whose rank is below s. */
  static double rank(long seed, Plmn plmn, int cellIdentity) {
    return toUnitInterval(stateOf(seed, plmn, cellIdentity));
  }

  /** Returns a number in [0, 1) for one handset's reception of one message. */
  double draw(long timeMs, int handset, boolean paging) {
    return toUnitInterval(mix(state + mix(packReception(timeMs, handset, paging))));
  }

  /** Hashes the seed with PLMN:24, cell identity:28. */
  private static long stateOf(long seed, Plmn plmn, int cellIdentity) {
    return mix(mix(seed) + ((long) plmn.octets() << 28 | cellIdentity));
  }

  /** Packs time:53, handset:10, paging:1. */
  private static long packReception(long timeMs, int handset, boolean paging) {
    return timeMs << 11 | handset << 1 | (paging ? 1 : 0);
  }

  // One step of SplitMix64.
  private static long mix(long value) {
    long z = value + 0x9e3779b97f4a7c15L;
    z = (z ^ z >>> 30) * 0xbf58476d1ce4e5b9L;
    z = (z ^ z >>> 27) * 0x94d049bb133111ebL;
    return z ^ z >>> 31;
  }

  private static double toUnitInterval(long bits) {
    return (bits >>> 11) * 0x1p-53;
  }
}
