package tocsin.engine.timers;

import java.util.Arrays;

/**
 * The memory of a shard's timing wheels: chunks of one size, cut from one array. As the wheels
 * share it, timers that move from one wheel to another need no more of it. A chunk is known by its
 * offset in the array.
 */
public final class ChunkPool {
  /** No chunk has this offset. */
  static final int NONE = 0;

  static final int MIN_CHUNK_WORDS = 16;

  private static final int CELLS_PER_CHUNK_WORD = 2048;

  private final int chunkWords;
  private final int chunkBits;

  /** Enough for a plain timer in every cell. */
  private final int usualChunkCount;

  private long[] words;

  /** For each chunk, the next one of its slot or of the free list. */
  private int[] links = new int[64];

  private int unused;
  private int free = NONE;

  /**
   * Makes a pool for a number of cells. The chunk size is a trade: each chunk costs one cache miss
   * to find, and each slot in use wastes part of one.
   */
  public ChunkPool(int cells) {
    int wanted = Math.max(MIN_CHUNK_WORDS, cells / CELLS_PER_CHUNK_WORD);
    chunkWords = Math.min(TimingWheel.BATCH, Integer.highestOneBit(wanted));
    chunkBits = Integer.numberOfTrailingZeros(chunkWords);
    usualChunkCount = (cells + cells / 10) / chunkWords;
    words = new long[links.length * chunkWords];
    unused = chunkWords;
  }

  /** Returns the size of a chunk, which is a power of two. */
  int chunkWords() {
    return chunkWords;
  }

  /** Returns the array. {@link #take} may replace it. */
  long[] words() {
    return words;
  }

  /** Returns the chunk after the one that holds an offset. */
  int next(int at) {
    return links[at >> chunkBits];
  }

  /** Sets the chunk after the one that holds an offset. */
  void link(int at, int next) {
    links[at >> chunkBits] = next;
  }

  int take() {
    int chunk = free;
    if (chunk != NONE) {
      free = next(chunk);
      return chunk;
    }
    if (unused == words.length) {
      links = Arrays.copyOf(links, grownChunkCount());
      words = Arrays.copyOf(words, links.length * chunkWords);
    }
    chunk = unused;
    unused += chunkWords;
    return chunk;
  }

  void release(int chunk) {
    link(chunk, free);
    free = chunk;
  }

  /** Doubles up to the usual size, to copy seldom, and then adds a quarter, to waste little. */
  private int grownChunkCount() {
    int count = links.length;
    return count < usualChunkCount ? Math.min(2 * count, usualChunkCount) : count + count / 4;
  }
}
