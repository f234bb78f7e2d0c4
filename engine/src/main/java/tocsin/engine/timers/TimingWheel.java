package tocsin.engine.timers;

import tocsin.engine.cells.CellTable;
import tocsin.engine.cells.Prefetch;

/**
 * A hashed timing wheel of 64-bit ids.
 *
 * <p>A tick hashes to the slot {@code tick mod slots}. Each slot is a list of chunks from a {@link
 * ChunkPool}, so adding is one store and draining reads memory in runs. A bitmap of the slots in
 * use lets a caller skip idle time. Both cost O(1) an id and allocate only when the pool grows.
 *
 * <p>The wheel does not know the time and keeps no deadlines: the caller must add only within one
 * revolution of the tick that it will drain next. There is no cancelling; the caller ignores ids
 * that it no longer wants. Not thread-safe.
 */
public final class TimingWheel {
  public static final long NEVER = CellTable.NEVER;

  /** The most ids that one {@link #poll} returns. */
  public static final int BATCH = 256;

  /**
   * The tail of an empty slot. It is on a chunk boundary, so one test finds both empty slots and
   * full chunks.
   */
  private static final int NONE = ChunkPool.NONE;

  static final int CHUNKS_AHEAD = 8;
  private static final int CACHE_LINE_WORDS = 8;

  private final ChunkPool pool;
  private final int chunkWords;
  private final int mask;
  private final int[] heads;
  private final int[] tails;
  private final long[] occupied;
  private final int[] chunksAhead = new int[CHUNKS_AHEAD];
  private final Prefetch prefetch = new Prefetch();
  private int slotsInUse;

  TimingWheel(int slots, ChunkPool pool) {
    if (Integer.bitCount(slots) != 1 || slots < Long.SIZE) {
      throw new IllegalArgumentException(
          "slots is " + slots + "; it must be a power of two from " + Long.SIZE);
    }
    this.pool = pool;
    chunkWords = pool.chunkWords();
    mask = slots - 1;
    heads = new int[slots];
    tails = new int[slots];
    occupied = new long[slots / Long.SIZE];
  }

  /** Drops every id. */
  void clear() {
    for (long tick = nextOccupied(0); tick != NEVER; tick = nextOccupied(tick)) {
      removeFirstChunk(tick);
    }
  }

  void add(long tick, long id) {
    int at = reserve(tick, 1);
    pool.words()[at] = id;
  }

  /** Adds two ids that stay together. A wheel must hold only such pairs, or none. */
  void addPair(long tick, long first, long second) {
    int at = reserve(tick, 2);
    long[] words = pool.words();
    words[at] = first;
    words[at + 1] = second;
  }

  /** Adds several ids to one tick. */
  void addAll(long tick, long[] ids, int count) {
    for (int done = 0; done < count; ) {
      int run = Math.min(count - done, chunkWords - offset(tails[(int) tick & mask]));
      int at = reserve(tick, run);
      System.arraycopy(ids, done, pool.words(), at, run);
      done += run;
    }
  }

  /** Moves a tick's oldest ids into {@code batch} and returns how many: 0 once it is empty. */
  int poll(long tick, long[] batch) {
    int slot = (int) tick & mask;
    int count = 0;
    while (tails[slot] != NONE && count + chunkWords <= BATCH) {
      int ids = firstChunkEnd(tick) - heads[slot];
      System.arraycopy(pool.words(), heads[slot], batch, count, ids);
      removeFirstChunk(tick);
      count += ids;
    }
    return count;
  }

  /** Returns the first tick from {@code from} that has ids, or {@link #NEVER}. */
  long nextOccupied(long from) {
    if (slotsInUse == 0) {
      return NEVER;
    }
    for (long tick = from; ; tick = (tick | 63) + 1) {
      long ahead = occupied[((int) tick & mask) >> 6] >>> tick;
      if (ahead != 0) {
        return tick + Long.numberOfTrailingZeros(ahead);
      }
    }
  }

  /** Returns where in the pool a tick's oldest ids begin, or {@link ChunkPool#NONE}. */
  int firstChunk(long tick) {
    int slot = (int) tick & mask;
    return tails[slot] == NONE ? NONE : heads[slot];
  }

  /** Returns where the ids of the {@link #firstChunk} end. */
  int firstChunkEnd(long tick) {
    int slot = (int) tick & mask;
    return chunkOf(tails[slot] - 1) == heads[slot] ? tails[slot] : heads[slot] + chunkWords;
  }

  /**
   * Loads a tick's first {@link #CHUNKS_AHEAD} full chunks. They lie far apart, and reading them
   * side by side lets the processor wait for all of them at once.
   */
  void prefetch(long tick) {
    int slot = (int) tick & mask;
    int last = chunkOf(tails[slot] - 1);
    int count = 0;
    for (int chunk = heads[slot]; chunk != last && count < CHUNKS_AHEAD; chunk = pool.next(chunk)) {
      chunksAhead[count++] = chunk;
    }
    long[] words = pool.words();
    long touched = 0;
    for (int offset = 0; count > 0 && offset < chunkWords; offset += CACHE_LINE_WORDS) {
      for (int i = 0; i < count; i++) {
        touched += words[chunksAhead[i] + offset];
      }
    }
    prefetch.keep(touched);
  }

  void removeFirstChunk(long tick) {
    int slot = (int) tick & mask;
    int chunk = heads[slot];
    if (chunkOf(tails[slot] - 1) == chunk) {
      tails[slot] = NONE;
      occupied[slot >> 6] &= ~(1L << slot);
      slotsInUse--;
    } else {
      heads[slot] = pool.next(chunk);
    }
    pool.release(chunk);
  }

  /**
   * Returns where to store some words for a tick. They must fit in its last chunk, unless that is
   * full, when a new one begins. The pool may replace its array, so ask for that afterwards.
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

  private int chunkOf(int at) {
    return at & -chunkWords;
  }

  private int offset(int at) {
    return at & chunkWords - 1;
  }

  private int extend(int slot, int tail) {
    int chunk = pool.take();
    if (tail == NONE) {
      heads[slot] = chunk;
      occupied[slot >> 6] |= 1L << slot;
      slotsInUse++;
    } else {
      pool.link(tail - 1, chunk);
    }
    return chunk;
  }
}
