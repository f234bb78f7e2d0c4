package tocsin.taps.handset;

import java.util.BitSet;

/**
 * The cells that have handsets, numbered from 0 in order of their indices. A number is found from
 * two small arrays, which stay in the cache where a hash table's nodes would not.
 */
final class SampledCells {
  private final long[] bits;

  /** For each long of {@link #bits}, how many bits are set in those before it. */
  private final int[] setBefore;

  SampledCells(BitSet cellIndices) {
    bits = cellIndices.toLongArray();
    setBefore = new int[bits.length + 1];
    for (int i = 0; i < bits.length; i++) {
      setBefore[i + 1] = setBefore[i] + Long.bitCount(bits[i]);
    }
  }

  int count() {
    return setBefore[bits.length];
  }

  boolean has(int cellIndex) {
    int word = cellIndex / Long.SIZE;
    return word < bits.length && (bits[word] & 1L << cellIndex) != 0;
  }

  /** Returns the number of a cell that is in the sample. */
  int numberOf(int cellIndex) {
    int word = cellIndex / Long.SIZE;
    return setBefore[word] + Long.bitCount(bits[word] & ((1L << cellIndex) - 1));
  }
}
