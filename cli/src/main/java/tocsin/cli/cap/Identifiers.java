package tocsin.cli.cap;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import tocsin.cli.input.Words;

/** Chooses a CAP alert's message identifier (TS 23.041 9.4.1.2.2) and serial number. */
final class Identifiers {
  /** An identifier, or null if the alert is no wireless one, and the reason either way. */
  record Choice(@Nullable Integer messageId, String reason) {}

  static final int FIRST = 4370;
  static final int LAST = 4399;
  static final int PUBLIC_SAFETY = 4396;

  private static final int PLMN_WIDE = 0x4000;
  private static final int CODE_AND_UPDATE = 0x3fff;
  private static final Map<String, Integer> BY_STATUS = Map.of("exercise", 4381, "test", 4380);
  private static final Map<String, Integer> BY_EVENT =
      Map.of("ean", 4370, "cae", 4379, "rmt", 4380);
  private static final Map<String, Integer> BY_HANDLING =
      Map.of(
          "presidential", 4370,
          "national", 4370,
          "amber", 4379,
          "publicsafety", PUBLIC_SAFETY,
          "weatest", 4398,
          "statelocaltest", 4398,
          "statelocalweatest", 4398);

  private Identifiers() {}

  static Choice choose(Element alert, Element info) {
    String status = alert.text("status");
    String scope = alert.text("scope");
    String type = alert.text("msgType");
    if (!Words.fold(type).matches("alert|update|cancel")) {
      return new Choice(null, "its msgType is " + Words.quote(type));
    }
    if (!scope.equalsIgnoreCase("Public")) {
      return new Choice(null, "its scope is " + Words.quote(scope) + ", not Public");
    }
    if (info.values("parameter", "BLOCKCHANNEL").stream().anyMatch("CMAS"::equalsIgnoreCase)) {
      return new Choice(null, "its BLOCKCHANNEL parameter blocks CMAS");
    }
    if (!status.equalsIgnoreCase("Actual")) {
      return new Choice(BY_STATUS.get(Words.fold(status)), "its status is " + Words.quote(status));
    }
    for (String code : info.values("eventCode", "SAME")) {
      if (BY_EVENT.containsKey(Words.fold(code))) {
        return new Choice(BY_EVENT.get(Words.fold(code)), "its SAME event code is " + code);
      }
    }
    for (String handling : info.values("parameter", "WEAHandling")) {
      if (BY_HANDLING.containsKey(Words.fold(handling))) {
        return new Choice(BY_HANDLING.get(Words.fold(handling)), "its WEAHandling is " + handling);
      }
    }
    return byThreat(info.text("severity"), info.text("urgency"), info.text("certainty"));
  }

  private static Choice byThreat(String severity, String urgency, String certainty) {
    int severe = List.of("extreme", "severe").indexOf(Words.fold(severity));
    int expected = List.of("immediate", "expected").indexOf(Words.fold(urgency));
    // CAP 1.2 3.2.2: the old "Very Likely" counts as "Likely".
    int likely = List.of("observed", "likely").indexOf(Words.fold(certainty).replace("very", ""));
    String reason = "it is " + Words.quote(severity + "/" + urgency + "/" + certainty);
    if (severe < 0 || expected < 0 || likely < 0) {
      return new Choice(
          null,
          reason
              + ", and a wireless alert's severity is Extreme or Severe, its urgency Immediate or"
              + " Expected, and its certainty Observed or Likely");
    }
    return new Choice(4371 + 4 * severe + 2 * expected + likely, reason);
  }

  /** Returns the identifier of the same class for an additional language, if there is one. */
  static int additionalLanguage(int messageId) {
    if (messageId >= FIRST && messageId <= 4382) {
      return messageId + 13;
    }
    return messageId == PUBLIC_SAFETY || messageId == 4398 ? messageId + 1 : messageId;
  }

  /** Depends on the CAP identifier alone, so that a later message can work it out again. */
  static int serial(String capIdentifier) {
    CRC32 hash = new CRC32();
    hash.update(capIdentifier.getBytes(StandardCharsets.UTF_8));
    return PLMN_WIDE | ((int) hash.getValue() & CODE_AND_UPDATE);
  }

  /** Returns the serial of the n-th message that an alert has under one identifier, from 0. */
  static int nthSerial(int first, int n) {
    return (first & ~CODE_AND_UPDATE) | ((first + (n << 4)) & CODE_AND_UPDATE);
  }
}
