package tocsin.engine.encoding.rrc;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tocsin.engine.Octets;
import tocsin.engine.Sib;
import tocsin.engine.encoding.bits.DecodeException;
import tocsin.engine.encoding.rrc.SystemInformation.Block;
import tocsin.engine.encoding.rrc.SystemInformation.Primary;
import tocsin.engine.encoding.rrc.SystemInformation.Segment;
import tocsin.engine.encoding.rrc.SystemInformation.Unmodelled;
import tocsin.testkit.Project;

/** The vectors have random values around these three warning SIBs. AirTest has tshark read them. */
class OtherSibsTest {
  private static final Map<String, Block> WARNING_SIBS =
      Map.of(
          "sib10",
          new Primary(4352, 0x3000, 0x0180, null),
          "sib11",
          new Segment(Sib.SIB11, 4353, 0x3001, 1, true, Octets.fromHex("cafe"), null, null),
          "sib12",
          new Segment(Sib.SIB12, 4370, 0x3002, 2, true, Octets.fromHex("beef"), null, null));

  // TS 36.331 6.3.1
  @Test
  void aWarningSibIsFoundBehindAnyOtherAndBeforePadding() throws DecodeException {
    List<JsonNode> vectors = Project.vectors("rrc-other-sibs.jsonl");
    assertThat(vectors).hasSizeGreaterThan(70);
    for (JsonNode row : vectors) {
      List<Block> expected = new ArrayList<>();
      for (JsonNode name : row.get("sibs")) {
        expected.add(WARNING_SIBS.getOrDefault(name.asText(), new Unmodelled(name.asText())));
      }
      for (String padding : List.of("", "000000", "2b2b2b")) {
        assertThat(BcchDlSchMessage.decode(Octets.fromHex(row.get("hex").asText() + padding)))
            .as(row.get("name").asText())
            .isEqualTo(new SystemInformation(expected, 0));
      }
    }
  }
}
