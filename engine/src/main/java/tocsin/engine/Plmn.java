package tocsin.engine;

import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A PLMN identity.
 *
 * <p>It is held as S1AP sends it (TS 36.413 9.2.3.8): six digits in plain order, low nibble first,
 * with the filler F as the fourth for a two-digit MNC. 001-01 is {@code 0x00F110} and 310-410 is
 * {@code 0x134001}. Any three octets are accepted, as a peer may send them; nibbles that are no
 * digit show as letters.
 *
 * @param octets the three octets as one big-endian number
 */
public record Plmn(int octets) {
  private static final Pattern TEXT = Pattern.compile("([0-9]{3})[-/ ]?([0-9]{2,3})");

  /** Checks the range. */
  public Plmn {
    Ranges.check("A PLMN identity", octets, 0, 0xffffff);
  }

  /**
   * Parses {@code MCC-MNC}, such as {@code 001-01} or {@code 310-410}. The dash may be left out.
   *
   * @throws IllegalArgumentException if the text is anything else
   */
  public static Plmn parse(String text) {
    Matcher parts = TEXT.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "'" + text + "' is no PLMN; write a 3-digit MCC and a 2- or 3-digit MNC, as in 001-01");
    }
    String mnc = parts.group(2);
    String digits = parts.group(1) + (mnc.length() == 2 ? "f" : "") + mnc;
    return new Plmn(swapNibbles(Integer.parseInt(digits, 16)));
  }

  /** Returns the three digits of the mobile country code. */
  public String mcc() {
    return digits().substring(0, 3);
  }

  /** Returns the two or three digits of the mobile network code. */
  public String mnc() {
    String digits = digits();
    return digits.substring(digits.charAt(3) == 'f' ? 4 : 3);
  }

  /** Returns {@code MCC-MNC}. */
  @Override
  public String toString() {
    return mcc() + "-" + mnc();
  }

  private String digits() {
    return HexFormat.of().toHexDigits(swapNibbles(octets), 6);
  }

  private static int swapNibbles(int value) {
    return (value & 0x0f0f0f) << 4 | (value & 0xf0f0f0) >> 4;
  }

  // A record's own equals and hashCode are slow until they are fully compiled, which a short run
  // feels.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Plmn that && octets == that.octets;
  }

  @Override
  public int hashCode() {
    return octets;
  }
}
