package tocsin.example;

import tocsin.engine.Area;
import tocsin.engine.Engine;
import tocsin.engine.GlobalEnbId;
import tocsin.engine.Network;
import tocsin.engine.Plmn;
import tocsin.engine.Tap;
import tocsin.engine.Warning;

/** Sends a warning in two cells, prints each transmission, and kills the warning. */
public final class Broadcast {
  private Broadcast() {}

  public static void main(String[] args) {
    Network network =
        Network.builder()
            .enb(GlobalEnbId.macro(Plmn.parse("001-01"), 411))
            .cell(1, 7)
            .cell(2, 7)
            .frameOffsetMs(25)
            .build();
    Warning flood =
        Warning.builder(4371, 0x4010).text("Flood warning", "en").periodSeconds(2).count(0).build();
    Tap print = t -> System.out.println(t.timeMs() + " ms: " + t.sib() + " in " + t.cellIdentity());

    // With startRealTime(), the wall clock advances time instead.
    try (Engine engine = Engine.builder(network).tap(print).startStepped()) {
      engine.writeReplace(flood, new Area.Everywhere()).join();
      engine.advanceTo(5_000);
      for (var cell : engine.kill(4371, 0x4010, new Area.Everywhere()).join()) {
        System.out.println("killed in " + cell.cell().cell() + " after " + cell.broadcasts());
      }
    }
  }
}
