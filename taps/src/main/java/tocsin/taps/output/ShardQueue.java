package tocsin.taps.output;

import java.util.BitSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import tocsin.engine.Indication;
import tocsin.engine.Sib;
import tocsin.engine.Tap;
import tocsin.engine.Transmission;

/**
 * One shard's events on their way to the relay: a queue with one producer and one consumer, made of
 * linked chunks so that there is no object per event. A full queue counts the event and drops it.
 */
final class ShardQueue implements Tap {
  private static final int CHUNK = 4096;

  private static final class Chunk {
    final AirRecords records = new AirRecords(CHUNK);
    @Nullable Chunk next;
  }

  private final @Nullable BitSet cells;
  private final long capacity;

  // A release of `written` publishes the records before it and the links between their chunks.
  private final AtomicLong written = new AtomicLong();
  private final AtomicLong taken = new AtomicLong();
  private final AtomicLong dropped = new AtomicLong();
  private volatile long completeBeforeMs;

  private Chunk tail = new Chunk();
  private Chunk head = tail;

  ShardQueue(@Nullable BitSet cells, long capacity) {
    this.cells = cells;
    this.capacity = capacity;
  }

  @Override
  public void onTransmission(Transmission transmission) {
    if (admits(transmission.cellIndex())) {
      tail.records.setSib(position(written), transmission);
      publish();
    }
  }

  @Override
  public void onPaging(long timeMs, int cellIndex, Indication indication, long untilMs) {
    if (admits(cellIndex)) {
      tail.records.setPaging(position(written), timeMs, cellIndex, indication, untilMs);
      publish();
    }
  }

  @Override
  public void onScheduling(long timeMs, int cellIndex, Set<Sib> listed) {
    if (admits(cellIndex)) {
      tail.records.setScheduling(position(written), timeMs, cellIndex, listed);
      publish();
    }
  }

  @Override
  public void onAdvance(long timeMs) {
    completeBeforeMs = timeMs;
  }

  private boolean admits(int cellIndex) {
    if (cells != null && !cells.get(cellIndex)) {
      return false;
    }
    if (written.getPlain() - taken.getAcquire() >= capacity) {
      dropped.setRelease(dropped.getPlain() + 1);
      return false;
    }
    return true;
  }

  private void publish() {
    if (position(written) == CHUNK - 1) {
      Chunk next = new Chunk();
      tail.next = next;
      tail = next;
    }
    written.setRelease(written.getPlain() + 1);
  }

  private static int position(AtomicLong counter) {
    return (int) (counter.getPlain() % CHUNK);
  }

  long completeBeforeMs() {
    return completeBeforeMs;
  }

  long dropped() {
    return dropped.get();
  }

  /** Returns the time of the oldest event, or {@link Long#MAX_VALUE} with none. */
  long nextTimeMs() {
    return taken.getPlain() < written.getAcquire()
        ? head.records.timeMs(position(taken))
        : Long.MAX_VALUE;
  }

  /** Moves the oldest event, which must exist. */
  void take(AirRecords target, int index) {
    target.copy(index, head.records, position(taken));
    if (position(taken) == CHUNK - 1) {
      Chunk spent = head;
      head = Objects.requireNonNull(spent.next);
      spent.next = null; // or a spent chunk in the old generation keeps all later ones alive
    }
    taken.setRelease(taken.getPlain() + 1);
  }
}
