package tocsin.engine.encoding.rrc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import tocsin.engine.Octets;
import tocsin.engine.encoding.bits.DecodeException;
import tocsin.engine.encoding.rrc.Sib1.SchedulingInfo;
import tocsin.engine.encoding.rrc.SystemInformation.Primary;
import tocsin.engine.encoding.rrc.SystemInformation.Unmodelled;
import tocsin.testkit.Project;

/** What a real srsENB broadcast when it was given Tocsin's exports. */
class SrsenbSibsTest {
  @Test
  void everyMessageDecodesAndAllButSib2And3EncodeToTheSameOctets() throws DecodeException {
    List<Project.PeerPdu> rows = Project.peerPdus("rrc-bcch-dl-sch");
    assertThat(rows).isNotEmpty();
    for (Project.PeerPdu row : rows) {
      BcchDlSchMessage message = BcchDlSchMessage.decode(Octets.fromHex(row.hex()));
      assertThat(message instanceof Sib1).isEqualTo(row.what().contains("BlockType1,"));
      if (message instanceof SystemInformation si && si.sibs().get(0) instanceof Unmodelled) {
        assertThat(si.sibs()).containsExactly(new Unmodelled("sib2"), new Unmodelled("sib3"));
      } else {
        assertThat(message.encode()).as(row.what()).hasToString(row.hex());
      }
    }
  }

  @Test
  void theEarthquakeHasThePeriodsAndThePrimaryOfItsExport() throws DecodeException {
    List<BcchDlSchMessage> messages = new ArrayList<>();
    for (Project.PeerPdu row : Project.peerPdus("rrc-bcch-dl-sch")) {
      if (row.what().endsWith("export quake")) {
        messages.add(BcchDlSchMessage.decode(Octets.fromHex(row.hex())));
      }
    }
    assertThat(((Sib1) messages.get(0)).schedulingInfoList())
        .endsWith(
            new SchedulingInfo(80, List.of("sib10")), new SchedulingInfo(160, List.of("sib11")));
    assertThat(messages)
        .contains(new SystemInformation(List.of(new Primary(0x1100, 0x3000, 0x0180, null)), 0));
  }
}
