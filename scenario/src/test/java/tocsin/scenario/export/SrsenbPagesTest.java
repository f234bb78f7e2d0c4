package tocsin.scenario.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tocsin.engine.Octets;
import tocsin.engine.encoding.bits.DecodeException;
import tocsin.engine.encoding.cbs.CbData;
import tocsin.engine.encoding.rrc.BcchDlSchMessage;
import tocsin.engine.encoding.rrc.SystemInformation;
import tocsin.engine.encoding.rrc.SystemInformation.Segment;
import tocsin.testkit.Project;

/** The rule of srsENB's pages, and the SIBs that a real one made of Tocsin's exports. */
class SrsenbPagesTest {
  private static final int PAGE_WITH_LENGTH_OCTETS = 83;

  @ParameterizedTest
  @CsvSource({
    // Letters, brackets, letters again, and how many characters are lost
    "186, 0, 0, 0",
    "0, 4, 178, 0", // Only letters come off the first page, so it is full.
    "92, 1, 92, 1", // A bracket comes off, and the second page has no septet to spare.
    "92, 1, 91, 0",
    "92, 1, 93, 0", // A third page takes what is left.
    "0, 46, 0, 0",
    "0, 93, 0, 93" // Every character comes off every page.
  })
  void theEndIsLostWhenPagesAreLeftShort(int before, int brackets, int after, int lost) {
    String text = "a".repeat(before) + "[".repeat(brackets) + "b".repeat(after);
    assertThat(SrsenbPages.droppedEnd(text)).isEqualTo(text.substring(text.length() - lost));
  }

  @Test
  void theTextThatARealSrsenbCutIsCutAlike() throws DecodeException {
    String text = "a".repeat(88) + "[x][y]" + "b".repeat(84) + "END!";
    assertThat(SrsenbPages.of(text)).isEqualTo(pagesOnAir("ext"));
    assertThat(SrsenbPages.droppedEnd(text)).isEqualTo("D!");
  }

  @ParameterizedTest
  @ValueSource(strings = {"quake", "city", "ascii", "max", "cs", "p92"})
  void wholeTextsHaveThePagesOfARealSrsenb(String export) throws DecodeException {
    List<String> pages = pagesOnAir(export);
    assertThat(SrsenbPages.of(String.join("", pages))).isEqualTo(pages);
  }

  @ParameterizedTest
  @CsvSource({
    "quake, 1, Earthquake off Cape Marrow., hold on.",
    "city, 3, Flood warning for the Ellsmere, Northgate School.",
    "de, 1, Grüße, Zeile zwei",
    "ja, 2, 洪水, 。"
  })
  void aRealSrsenbsSegmentsJoinIntoItsText(String export, int pages, String start, String end)
      throws DecodeException {
    assertThat(pagesOnAir(export)).hasSize(pages);
    assertThat(String.join("", pagesOnAir(export))).startsWith(start).endsWith(end);
  }

  /** Joins the segments of one export, and decodes each page alone (TS 23.041 9.4.2.2.5). */
  private static List<String> pagesOnAir(String export) throws DecodeException {
    List<Segment> segments = segments(export);
    var joined = new ByteArrayOutputStream();
    for (int i = 0; i < segments.size(); i++) {
      assertThat(segments.get(i).number()).isEqualTo(i);
      assertThat(segments.get(i).last()).isEqualTo(i == segments.size() - 1);
      joined.writeBytes(segments.get(i).text().toByteArray());
    }
    Octets data = Octets.of(joined.toByteArray());
    List<String> pages = new ArrayList<>();
    for (int start = 1; start < data.length(); start += PAGE_WITH_LENGTH_OCTETS) {
      Octets onePage = Octets.fromHex("01" + data.slice(start, start + PAGE_WITH_LENGTH_OCTETS));
      pages.add(new CbData(segments.get(0).dcs(), onePage).decode().text());
    }
    assertThat(pages).hasSize(data.get(0));
    return pages;
  }

  private static List<Segment> segments(String export) throws DecodeException {
    List<Segment> segments = new ArrayList<>();
    for (Project.PeerPdu row : Project.peerPdus("rrc-bcch-dl-sch")) {
      if (row.what().endsWith("export " + export)
          && BcchDlSchMessage.decode(Octets.fromHex(row.hex())) instanceof SystemInformation si
          && si.sibs().get(0) instanceof Segment segment) {
        segments.add(segment);
      }
    }
    return segments;
  }
}
