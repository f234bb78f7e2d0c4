package tocsin.engine;

import java.util.Arrays;

/**
 * A hashed timing wheel of 64-bit ids.
 *
 * <p>A tick hashes to the slot {@code tick mod slots}. Each slot is a list of fixed-size chunks
 * from one pooled array, so adding is one store and draining reads memory in runs. A bitmap of the
 * slots in use lets a caller skip idle time. Both cost O(1) an id and allocate only when the pool
 * grows.
 *
 * <p>The wheel does not know the time and keeps no deadlines: the caller must add only within one
 * revolution of the tick that it will drain next. There is no cancelling; the caller ignores ids
 * that it no longer wants. Not thread-safe.
 */
final class TimingWheel {
  static final long NEVER = Long.MAX_VALUE;

  /** The most ids that one {@link #poll} returns. */
  static final int BATCH = 256;

  /** No chunk begins at 0. As a tail it looks like a full chunk, so adding needs just one test. */
  private static final int NONE = 0;

  private final int chunkWords;
  private final int chunkBits;
  private final int mask;
  private final int[] heads;
  private final int[] tails;
  private final long[] occupied;
  private long[] pool;

  /** For each chunk, where the next one of its slot or of the free list begins. */
  private int[] links;

  private int unused;
  private int free;
  private int chunksInUse;

  /**
   * Both numbers must be powers of two: 64 or more slots, and chunks of 2 to {@link #BATCH} words.
   * Each chunk costs one cache miss to find, and each slot in use wastes part of one.
   */
  TimingWheel(int slots, int chunkWords) {
    this.chunkWords = chunkWords;
    chunkBits = Integer.numberOfTrailingZeros(chunkWords);
    mask = slots - 1;
    heads = new int[slots];
    tails = new int[slots];
    occupied = new long[slots / 64];
    links = new int[64];
    pool = new long[links.length * chunkWords];
    clear();
  }

  void clear() {
    Arrays.fill(tails, NONE);
    Arrays.fill(occupied, 0);
    unused = chunkWords;
    free = NONE;
    chunksInUse = 0;
  }

  void add(long tick, long id) {
    int at = reserve(tick, 1);
    pool[at] = id;
  }

  /** Adds two ids that stay together. A wheel must hold only such pairs, or none. */
  void addPair(long tick, long first, long second) {
    int at = reserve(tick, 2);
    pool[at] = first;
    pool[at + 1] = second;
  }

  /** Adds several ids to one tick. */
  void addAll(long tick, long[] ids, int count) {
    for (int done = 0; done < count; ) {
      int run = Math.min(count - done, chunkWords - offset(tails[(int) tick & mask]));
      int at = reserve(tick, run);
      System.arraycopy(ids, done, pool, at, run);
      done += run;
    }
  }

  /** Moves a tick's oldest ids into {@code batch} and returns how many: 0 once it is empty. */
  int poll(long tick, long[] batch) {
    int slot = (int) tick & mask;
    int count = 0;
    while (tails[slot] != NONE && count + chunkWords <= BATCH) {
      int chunk = heads[slot];
      int ids = chunkWords;
      if ((tails[slot] - 1 & -chunkWords) == chunk) {
        ids = tails[slot] - chunk;
        tails[slot] = NONE;
        occupied[slot >> 6] &= ~(1L << slot);
      } else {
        heads[slot] = links[chunk >> chunkBits];
      }
      System.arraycopy(pool, chunk, batch, count, ids);
      count += ids;
      links[chunk >> chunkBits] = free;
      free = chunk;
      chunksInUse--;
    }
    return count;
  }

  /**
   * Returns this wheel, or if most of its pool is unused, a smaller one to which the ids have
   * moved.
   */
  TimingWheel trimmed() {
    if ((links.length - 2L * chunksInUse) * chunkWords < heads.length) {
      return this;
    }
    TimingWheel smaller = new TimingWheel(heads.length, chunkWords);
    long[] batch = new long[BATCH];
    for (int slot = 0; slot < heads.length; slot++) {
      for (int count; (count = poll(slot, batch)) > 0; ) {
        smaller.addAll(slot, batch, count);
      }
    }
    return smaller;
  }

  /** Returns the first tick from {@code from} that has ids, or {@link #NEVER}. */
  long nextOccupied(long from) {
    if (chunksInUse == 0) {
      return NEVER;
    }
    for (long tick = from; ; tick = (tick | 63) + 1) {
      long ahead = occupied[((int) tick & mask) >> 6] >>> tick;
      if (ahead != 0) {
        return tick + Long.numberOfTrailingZeros(ahead);
      }
    }
  }

  /**
   * Takes words that fit in a tick's last chunk, or else begin a new one. It may replace the pool.
   */
  private int reserve(long tick, int words) {
    int slot = (int) tick & mask;
    int at = tails[slot];
    if (offset(at) == 0) {
      at = extend(slot, at);
    }
    tails[slot] = at + words;
    return at;
  }

  private int offset(int at) {
    return at & chunkWords - 1;
  }

  private int extend(int slot, int tail) {
    int chunk = takeChunk();
    if (tail == NONE) {
      heads[slot] = chunk;
      occupied[slot >> 6] |= 1L << slot;
    } else {
      links[(tail - 1) >> chunkBits] = chunk;
    }
    return chunk;
  }

  private int takeChunk() {
    chunksInUse++;
    int chunk = free;
    if (chunk != NONE) {
      free = links[chunk >> chunkBits];
      return chunk;
    }
    if (unused == pool.length) {
      links = Arrays.copyOf(links, links.length + links.length / 4);
      pool = Arrays.copyOf(pool, links.length * chunkWords);
    }
    chunk = unused;
    unused += chunkWords;
    return chunk;
  }
}
