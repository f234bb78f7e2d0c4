package tocsin.bench.firing;

import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import org.agrona.DeadlineTimerWheel;

/**
 * One repeating timer for each cell on Agrona's {@link DeadlineTimerWheel}, in virtual time.
 *
 * <p>It searches a tick for a free place, so it is slow with thousands of timers in one. To be fair
 * to it, each millisecond is cut into sub-ticks and the cells are spread over those. A timer's cell
 * and period are found in an array that mirrors the wheel, which is cheaper than a map.
 */
public final class AgronaTimers implements DeadlineTimerWheel.TimerHandler {
  private static final int PERIOD_BITS = 6;

  private final IntConsumer onFiring;
  private final int subTicks;
  private final DeadlineTimerWheel wheel;
  private final int ticks;
  private final int[] nextSubTick = new int[1 << 17];

  /** The periods in use, by the number that a timer holds in its low bits. */
  private final long[] periodTicks = new long[1 << PERIOD_BITS];

  private int places = 16;
  private int[] timers;

  /** Sizes a wheel for a workload. {@code onFiring} takes the cell of each timer that fires. */
  public AgronaTimers(Workload workload, int cells, long startMs, IntConsumer onFiring) {
    this.onFiring = onFiring;
    boolean scattered = workload == Workload.SCATTERED;
    // These sizes were the fastest of five tried for each workload, at a million cells.
    int spanMs = scattered ? 65_536 : 512;
    int timersPerTick = scattered ? 8 : 24;
    // With periods of 1 to 60 s, a cell fires once in 12.8 s on average.
    int perBusyMs = cells / (scattered ? 12_800 : WorkloadCells.SLOT_PERIOD_MS);
    subTicks = Integer.highestOneBit(Math.max(1, perBusyMs / timersPerTick));
    ticks = (workload.isBusy() ? 256 : spanMs) * subTicks;
    timers = new int[ticks * places];
    wheel = new DeadlineTimerWheel(TimeUnit.NANOSECONDS, startMs * subTicks, 1, ticks, places);
  }

  /** Starts a cell's timer. Periods are up to a minute, and differ in their whole seconds. */
  public void start(int cell, long firstMs, int periodMs) {
    int period = periodMs / 1000;
    periodTicks[period] = (long) periodMs * subTicks;
    int subTick = nextSubTick[(int) firstMs]++ % subTicks;
    schedule(firstMs * subTicks + subTick, cell << PERIOD_BITS | period);
  }

  /** Fires and re-arms the timers before a time, and returns how many those were. */
  public long fireBefore(long timeMs) {
    long fired = 0;
    // A poll looks at one tick, and moves on if the time has reached that tick's end.
    while (wheel.currentTickTime() <= timeMs * subTicks) {
      fired += wheel.poll(wheel.currentTickTime(), this, Integer.MAX_VALUE);
    }
    return fired;
  }

  @Override
  public boolean onTimerExpiry(TimeUnit unit, long tickEnd, long timerId) {
    int timer = timers[place(timerId)];
    onFiring.accept(timer >>> PERIOD_BITS);
    schedule(tickEnd - 1 + periodTicks[timer & ((1 << PERIOD_BITS) - 1)], timer);
    return true;
  }

  private void schedule(long deadline, int timer) {
    long timerId = wheel.scheduleTimer(deadline);
    if ((int) timerId == places) {
      int[] grown = new int[timers.length * 2];
      for (int tick = 0; tick < ticks; tick++) {
        System.arraycopy(timers, tick * places, grown, tick * places * 2, places);
      }
      timers = grown;
      places *= 2;
    }
    timers[place(timerId)] = timer;
  }

  private int place(long timerId) {
    return (int) (timerId >> 32) * places + (int) timerId;
  }
}
