package tocsin.engine;

/** Small networks and warnings for the tests of this package. */
final class Fixtures {
  static final Plmn PLMN = Plmn.parse("001-01");

  private Fixtures() {}

  /** One cell in each eNB, with ids from 1 and the TAC equal to the id. */
  static Network cells(int count) {
    NetworkBuilder builder = Network.builder();
    for (int enb = 1; enb <= count; enb++) {
      builder.enb(GlobalEnbId.macro(PLMN, enb)).cell(1, enb);
    }
    return builder.build();
  }

  static Warning flood(int serial, int periodSeconds, int count) {
    return Warning.builder(4371, serial)
        .periodSeconds(periodSeconds)
        .count(count)
        .text("Flood warning.")
        .build();
  }
}
