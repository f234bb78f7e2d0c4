package tocsin.taps.feed;

import java.util.BitSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import tocsin.engine.Indication;
import tocsin.engine.Sib;
import tocsin.engine.Tap;
import tocsin.engine.Transmission;
import tocsin.engine.Warning;

/**
 * Queues one shard's events for the feed's thread, without a lock: every cell's paging and SIB1,
 * which a later subscriber needs, but the transmissions of watched cells alone.
 *
 * <p>The queue needs no bound, as its reader never waits for a client while time runs.
 */
final class FeedTap implements Tap {
  private final Queue<AirEvent> events = new ConcurrentLinkedQueue<>();
  private final Runnable onAdvance;
  private volatile BitSet watched = new BitSet();
  private volatile long begunMs = -1;
  private volatile long completeMs;
  private volatile boolean detached;

  FeedTap(Runnable onAdvance) {
    this.onAdvance = onAdvance;
  }

  /**
   * Replaces the watched cells by a set that will not be changed.
   *
   * @return the first subframe that surely lacks none of their transmissions
   */
  long watch(BitSet cells) {
    // The shard writes begunMs and then reads watched, so one of the two sees the other's write.
    watched = cells;
    return begunMs + 1;
  }

  void detach() {
    detached = true;
  }

  long completeMs() {
    return completeMs;
  }

  /** Moves what happened before a time to a list, and the effects of commands at that time. */
  void drain(long timeMs, List<AirEvent> to) {
    for (AirEvent next = events.peek(); next != null; next = events.peek()) {
      if (next.timeMs() > timeMs || (next.timeMs() == timeMs && next instanceof AirEvent.Sent)) {
        return;
      }
      to.add(events.remove());
    }
  }

  @Override
  public void onTransmission(Transmission sent) {
    if (begunMs != sent.timeMs()) {
      begunMs = sent.timeMs();
    }
    if (watched.get(sent.cellIndex())) {
      add(
          new AirEvent.Sent(
              sent.timeMs(),
              sent.cellIndex(),
              sent.sib(),
              sent.warning(),
              sent.broadcast(),
              sent.segment(),
              sent.last(),
              sent.pdu()));
    }
  }

  @Override
  public void onPaging(long timeMs, int cellIndex, Indication indication, long untilMs) {
    add(new AirEvent.Paged(timeMs, cellIndex, indication, untilMs));
  }

  @Override
  public void onScheduling(long timeMs, int cellIndex, Set<Sib> listed) {
    add(new AirEvent.Listed(timeMs, cellIndex, listed));
  }

  @Override
  public void onStop(long timeMs, int cellIndex, Warning warning) {
    if (watched.get(cellIndex)) {
      add(new AirEvent.Stopped(timeMs, cellIndex, warning));
    }
  }

  @Override
  public void onAdvance(long timeMs) {
    completeMs = timeMs;
    onAdvance.run();
  }

  private void add(AirEvent event) {
    if (!detached) {
      events.add(event);
    }
  }
}
