package tocsin.signalling.mme;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.LongConsumer;

/** Tasks that wait for a time, on an {@link Mme}'s thread. Those of one time keep their order. */
public final class Timers {
  private record Timer(long dueMs, long number, LongConsumer task) {}

  private final PriorityQueue<Timer> waiting =
      new PriorityQueue<>(Comparator.comparingLong(Timer::dueMs).thenComparingLong(Timer::number));
  private long added;

  Timers() {}

  /** Adds a task, which is told the time when it runs. */
  public void add(long dueMs, LongConsumer task) {
    waiting.add(new Timer(dueMs, added++, task));
  }

  /** Returns when the next task is due, or {@link Long#MAX_VALUE} if none waits. */
  public long nextMs() {
    return waiting.isEmpty() ? Long.MAX_VALUE : waiting.element().dueMs();
  }

  /** Forgets every task. */
  public void clear() {
    waiting.clear();
  }

  void runUpTo(long nowMs) {
    while (nextMs() <= nowMs) {
      waiting.remove().task().accept(nowMs);
    }
  }
}
