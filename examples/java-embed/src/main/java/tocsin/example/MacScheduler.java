package tocsin.example;

import tocsin.engine.GlobalEnbId;
import tocsin.engine.Network;
import tocsin.engine.Plmn;
import tocsin.engine.Shard;
import tocsin.engine.Subframe;
import tocsin.engine.Warning;

/** Asks in each subframe what a cell sends, as a MAC scheduler does. It starts no thread. */
public final class MacScheduler {
  private static final int CELL_INDEX = 0;

  private MacScheduler() {}

  public static void main(String[] args) {
    Network network =
        Network.builder().enb(GlobalEnbId.macro(Plmn.parse("001-01"), 411)).cell(1, 7).build();
    Shard shard = Shard.of(network, transmission -> {});
    shard.writeReplace(CELL_INDEX, Warning.builder(4371, 0x4010).text("Flood warning").build());

    int pagingOccasions = 0;
    for (long ms = 0; ms < 2_000; ms++) {
      Subframe now = shard.peek(CELL_INDEX);
      pagingOccasions += now.paging().isEmpty() ? 0 : 1;
      if (now.siMessage() != null) {
        System.out.println("SFN " + now.sfn() + "." + now.subframe() + ": " + now.sib());
        System.out.println("after paging in " + pagingOccasions + " occasions");
        System.out.println(
            "SIB1 lists " + now.schedulingInfo().stream().map(i -> i.sib()).toList());
      }
      shard.advanceTo(ms + 1);
    }
  }
}
