package tocsin.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlmnTest {
  // TS 36.413 9.2.3.8
  @ParameterizedTest
  @CsvSource({"001-01, 0x00f110", "310-410, 0x134001", "262-02, 0x62f220", "001-001, 0x000110"})
  void digitsAreInPlainOrder(String text, int octets) {
    assertThat(Plmn.parse(text).octets()).isEqualTo(octets);
    assertThat(new Plmn(octets)).hasToString(text);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "1-1", "001-1", "001-0001", "abc-de"})
  void otherTextsAreRefused(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Plmn.parse(text))
        .withMessageContaining("001-01");
  }
}
