package tocsin.frontend.live;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import tocsin.engine.Octets;
import tocsin.signalling.enb.EnbCounters;
import tocsin.signalling.enb.MisbehavingEnbs;
import tocsin.signalling.misbehave.Delay;
import tocsin.signalling.misbehave.Fault;
import tocsin.signalling.misbehave.Misbehaviour;

class MisbehaveHandlerTest {
  @Test
  void requestsWaitBehindAHeldOneUntilTooManyDo() {
    try (SctpEnbsFixture rig = new SctpEnbsFixture(1, 1, 1000)) {
      MisbehavingEnbs enbs = new MisbehavingEnbs(rig.engine.network(), SctpEnbsFixture.CODEC);
      rig.fleet.misbehaving = enbs;
      Delay anHour = new Delay(3_600_000, 3_600_000, 1);
      enbs.set(
          new int[] {0},
          new Misbehaviour(
              Misbehaviour.Requests.ALL, 1, Misbehaviour.UNLIMITED, anHour, Fault.NONE),
          0);
      rig.pass(1);
      rig.accept(rig.last());

      rig.last().writeInbound(SctpEnbsFixture.request(1));
      Octets later = SctpEnbsFixture.request(2);
      for (int held = 1; held < MisbehaveHandler.MAX_HELD; held++) {
        rig.last().writeInbound(later);
      }
      assertThat(rig.count(EnbCounters.Counter.WRITE_REPLACES)).isZero();

      rig.last().writeInbound(later);
      assertThat(rig.count(EnbCounters.Counter.WRITE_REPLACES))
          .isEqualTo(MisbehaveHandler.MAX_HELD + 1);
      assertThat(rig.count(EnbCounters.Counter.MISBEHAVIOURS)).isOne();
    }
  }
}
