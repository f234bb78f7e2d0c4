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

  /** The tail of an empty slot. It looks like a full chunk, so that adding needs just one test. */
  private static final int EMPTY = -1;

  /** A chunk is this many ids, then the position of the next chunk: a power of two in all. */
  private final int chunkIds;

  private final int mask;
  private final int[] heads;
  private final int[] tails;
  private final long[] occupied;
  private long[] pool;
  private int unused;
  private int free;
  private int size;

  /**
   * Both numbers must be powers of two: 64 or more slots, and chunks of 2 to {@link #BATCH} words.
   * Each chunk costs one cache miss to find, and each slot in use wastes part of one.
   */
  TimingWheel(int slots, int chunkWords) {
    mask = slots - 1;
    heads = new int[slots];
    tails = new int[slots];
    occupied = new long[slots / 64];
    chunkIds = chunkWords - 1;
    pool = new long[64 * (chunkIds + 1)];
    clear();
  }

  void clear() {
    Arrays.fill(tails, EMPTY);
    Arrays.fill(occupied, 0);
    unused = chunkIds + 1;
    free = 0;
    size = 0;
  }

  int size() {
    return size;
  }

  void add(long tick, long id) {
    int slot = (int) tick & mask;
    int at = tails[slot];
    if ((at & chunkIds) == chunkIds) {
      at = extend(slot, at);
    }
    pool[at] = id;
    tails[slot] = at + 1;
    size++;
  }

  /** Adds several ids to one tick. */
  void addAll(long tick, long[] ids, int count) {
    int slot = (int) tick & mask;
    for (int done = 0; done < count; ) {
      int at = tails[slot];
      if ((at & chunkIds) == chunkIds) {
        at = extend(slot, at);
      }
      int run = Math.min(count - done, chunkIds - (at & chunkIds));
      System.arraycopy(ids, done, pool, at, run);
      tails[slot] = at + run;
      done += run;
    }
    size += count;
  }

  /** Moves a tick's oldest ids into {@code batch} and returns how many: 0 once it is empty. */
  int poll(long tick, long[] batch) {
    int slot = (int) tick & mask;
    int count = 0;
    while (tails[slot] != EMPTY && count + chunkIds <= BATCH) {
      int chunk = heads[slot];
      int ids = chunkIds;
      if ((tails[slot] & ~chunkIds) == chunk) {
        ids = tails[slot] - chunk;
        tails[slot] = EMPTY;
        occupied[slot >> 6] &= ~(1L << slot);
      } else {
        heads[slot] = (int) pool[chunk + chunkIds];
      }
      System.arraycopy(pool, chunk, batch, count, ids);
      count += ids;
      pool[chunk + chunkIds] = free;
      free = chunk;
    }
    size -= count;
    return count;
  }

  /** Returns the first tick from {@code from} that has ids, or {@link #NEVER}. */
  long nextOccupied(long from) {
    if (size == 0) {
      return NEVER;
    }
    for (long tick = from; ; tick = (tick | 63) + 1) {
      long ahead = occupied[((int) tick & mask) >> 6] >>> tick;
      if (ahead != 0) {
        return tick + Long.numberOfTrailingZeros(ahead);
      }
    }
  }

  private int extend(int slot, int tail) {
    int chunk = takeChunk();
    if (tail == EMPTY) {
      heads[slot] = chunk;
      occupied[slot >> 6] |= 1L << slot;
    } else {
      pool[tail] = chunk;
    }
    return chunk;
  }

  private int takeChunk() {
    int chunk = free;
    if (chunk != 0) {
      free = (int) pool[chunk + chunkIds];
      return chunk;
    }
    if (unused == pool.length) {
      pool = Arrays.copyOf(pool, pool.length + (pool.length / 4 & ~chunkIds));
    }
    chunk = unused;
    unused += chunkIds + 1;
    return chunk;
  }
}
