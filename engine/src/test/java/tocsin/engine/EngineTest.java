package tocsin.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tocsin.engine.Fixtures.PLMN;
import static tocsin.engine.Fixtures.cells;
import static tocsin.engine.Fixtures.flood;

import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class EngineTest {
  @Test
  void requestsReachTheirAreaOnEveryShard() {
    try (Engine engine = Engine.builder(cells(6)).threads(3).startStepped()) {
      Area area = new Area.Tais(List.of(new Tai(PLMN, 6), new Tai(PLMN, 1), new Tai(PLMN, 9)));
      Ecgi first = new Ecgi(PLMN, 257);
      Ecgi last = new Ecgi(PLMN, 6 * 256 + 1);

      assertThat(engine.writeReplace(flood(1, 2, 0), area).join()).containsExactly(first, last);
      assertThat(engine.advanceTo(4000)).isBetween(5000L, 5500L);
      assertThat(engine.nowMs()).isEqualTo(4000);
      assertThat(engine.kill(4371, 1, Area.everywhere()).join())
          .containsExactly(new Cancelled(first, 2), new Cancelled(last, 2));
    }
  }

  @Test
  void theWallClockNeverSendsEarlierThanItsLead() throws InterruptedException {
    BlockingQueue<long[]> sent = new LinkedBlockingQueue<>();
    Tap tap = tx -> sent.add(new long[] {tx.timeMs(), System.nanoTime()});
    try (Engine engine = Engine.builder(cells(1)).tap(tap).startRealTime(4)) {
      engine.writeReplace(Warning.builder(4352, 1).warningType(0).build(), Area.everywhere());
      long[] first = sent.take();
      long[] second = sent.take();

      assertThat(second[0] - first[0]).isEqualTo(80);
      assertThat(second[1] - engine.airTimeNanos(second[0] - 4)).isNotNegative();
      assertThatIllegalStateException().isThrownBy(() -> engine.advanceTo(1));
    }
  }

  @Test
  void aFullQueuePushesBackAndDropsNothing() {
    Semaphore gate = new Semaphore(0);
    AtomicInteger ran = new AtomicInteger();
    int accepted = 0;
    Engine engine = Engine.builder(cells(1)).startStepped();
    engine.offer(0, shard -> gate.acquireUninterruptibly());
    while (accepted < 1_000_000 && engine.offer(0, shard -> ran.incrementAndGet())) {
      accepted++;
    }
    gate.release();
    engine.close();

    assertThat(accepted).isBetween(1000, 10_000);
    assertThat(ran).hasValue(accepted);
    assertThatIllegalStateException().isThrownBy(() -> engine.offer(0, shard -> {}));
  }

  @Test
  void anExceptionFromATapIsReportedAndTheShardGoesOn() throws InterruptedException {
    BlockingQueue<Throwable> errors = new LinkedBlockingQueue<>();
    Tap tap =
        tx -> {
          throw new IllegalStateException("repetition " + tx.broadcast());
        };
    Engine engine = Engine.builder(cells(1)).tap(tap).onError(errors::add).startRealTime();
    Radio radio = Radio.DEFAULT;
    engine.writeReplace(Warning.builder(4352, 1).warningType(0).build(), Area.everywhere());

    assertThat(errors.take()).hasMessage("repetition 0");
    assertThat(engine.onShardOf(0, shard -> shard.network().radio(0)).join()).isEqualTo(radio);
    assertThatIllegalStateException().isThrownBy(engine::close).withMessage("repetition 0");
  }

  @Test
  void runningOutOfMemoryStopsTheShardAndLaterCallersHearOfIt() {
    Tap tap =
        tx -> {
          throw new OutOfMemoryError("broken");
        };
    try (Engine engine = Engine.builder(cells(1)).tap(tap).startStepped()) {
      engine.writeReplace(flood(1, 0, 1), Area.everywhere());

      assertThatThrownBy(() -> engine.advanceTo(5000)).isInstanceOf(OutOfMemoryError.class);
      assertThatIllegalStateException()
          .isThrownBy(() -> engine.advanceTo(6000))
          .withMessageContaining("broken");
    }
  }

  @Test
  void anInterruptedShardStillSleeps() {
    try (Engine engine = Engine.builder(cells(1)).startStepped()) {
      engine.offer(0, shard -> Thread.currentThread().interrupt());

      // A thread whose interrupt is pending returns from every attempt to park.
      assertThat(engine.onShardOf(0, shard -> Thread.currentThread().isInterrupted()).join())
          .isFalse();
    }
  }

  @Test
  void closingFromAnInterruptedThreadStillRunsWhatIsQueued() {
    AtomicInteger ran = new AtomicInteger();
    Thread closer = Thread.currentThread();
    Engine engine = Engine.builder(cells(1)).startStepped();
    engine.offer(
        0,
        shard -> {
          while (closer.getState() != Thread.State.WAITING) {
            Thread.onSpinWait();
          }
        });
    for (int i = 0; i < 100; i++) {
      engine.offer(0, shard -> ran.incrementAndGet());
    }
    closer.interrupt();
    engine.close();

    assertThat(Thread.interrupted()).isTrue();
    assertThat(ran).hasValue(100);
  }

  @Test
  void valuesRefuseNulls() {
    Stream.<ThrowingCallable>of(
            () -> new Ecgi(null, 1),
            () -> new Tai(null, 1),
            () -> GlobalEnbId.macro(null, 1),
            () -> new Cancelled(null, 1),
            () -> Radio.builder().nB(null),
            () -> new Radio(Duplex.FDD, 20, 1, 80, 160, 160, 200, 1280, null, 0, 80, false, 16),
            () -> Network.builder().enb(GlobalEnbId.macro(PLMN, 1)).cell(1, 1).radio(null),
            () -> Shard.of(cells(1), null),
            () -> Engine.builder(cells(1)).tap(null),
            () -> Engine.builder(cells(1)).onError(null))
        .forEach(call -> assertThatThrownBy(call).isInstanceOf(NullPointerException.class));
  }

  @Test
  void aShardCannotWaitForItself() {
    try (Engine engine = Engine.builder(cells(1)).startStepped()) {
      assertThatThrownBy(() -> engine.onShardOf(0, shard -> engine.advanceTo(1)).join())
          .hasCauseInstanceOf(IllegalStateException.class);
    }
  }
}
