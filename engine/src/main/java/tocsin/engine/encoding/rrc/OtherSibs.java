package tocsin.engine.encoding.rrc;

import static tocsin.engine.encoding.rrc.Layout.bits;
import static tocsin.engine.encoding.rrc.Layout.choice;
import static tocsin.engine.encoding.rrc.Layout.extensible;
import static tocsin.engine.encoding.rrc.Layout.list;
import static tocsin.engine.encoding.rrc.Layout.optional;
import static tocsin.engine.encoding.rrc.Layout.sequence;

import java.util.List;
import tocsin.engine.Octets;
import tocsin.engine.encoding.bits.BitReader;
import tocsin.engine.encoding.bits.DecodeException;

/**
 * The layouts of SIB2 to SIB9 (TS 36.331 6.3.1). These carry no length, so a warning SIB that
 * follows one in an SI message can be found only by stepping over each of its fields.
 */
public final class OtherSibs {
  private static final Layout PRIORITY = bits(3);
  private static final Layout RESELECTION_TIME = bits(3);
  private static final Layout SPEED_FACTORS = bits(2, 2);
  private static final Layout THRESHOLD = bits(5);
  private static final Layout HIGH_AND_LOW_THRESHOLDS = bits(5, 5);
  private static final Layout LEAST_LEVEL = bits(6);
  private static final Layout MOST_POWER = bits(6);
  private static final Layout BANDWIDTH = bits(3);
  private static final Layout CELL_AND_OFFSET = bits(9, 5);
  private static final Layout CELL_RANGE = sequence(bits(9), optional(bits(4)));

  private static final Layout BARRING = bits(4, 3, 5);
  private static final Layout RANDOM_ACCESS =
      extensible(
          sequence(bits(4), optional(extensible(bits(4, 2, 3)))), // preambles, and their group A
          bits(2, 4), // power ramping
          bits(4, 3, 3), // supervision
          bits(3)); // transmissions of message 3
  private static final Layout COMMON_RADIO_RESOURCES =
      extensible(
          RANDOM_ACCESS,
          bits(2), // BCCH
          bits(2, 3), // PCCH
          bits(10, 6, 1, 4, 7), // PRACH
          bits(7, 2), // PDSCH
          bits(2, 1, 7, 1, 1, 5, 1, 3), // PUSCH
          bits(2, 7, 3, 11), // PUCCH
          choice(bits(), sequence(bits(3, 4, 1), optional(bits()))), // sounding
          bits(8, 3, 5, 2, 2, 2, 2, 2, 3), // uplink power control
          bits(1)); // cyclic prefix
  private static final Layout SIB2 =
      extensible(
          optional(sequence(bits(1), optional(BARRING), optional(BARRING))),
          COMMON_RADIO_RESOURCES,
          extensible(bits(3, 3, 3, 3, 3, 3)), // the handset's timers and constants
          sequence(optional(bits(16)), optional(BANDWIDTH), bits(5)), // the uplink's frequency
          optional(list(1, 8, sequence(bits(3, 3), choice(bits(6), bits(24))))), // MBSFN subframes
          bits(3)); // time alignment

  private static final Layout SIB3 =
      extensible(
          sequence(
              bits(4), optional(bits(3, 3, 4, 4, 2, 2))), // hysteresis, and how speed alters it
          sequence(optional(THRESHOLD), THRESHOLD, PRIORITY), // the serving frequency
          sequence(
              LEAST_LEVEL,
              optional(MOST_POWER),
              optional(THRESHOLD),
              optional(BANDWIDTH),
              bits(1, 2), // antenna port 1, and the neighbours' configuration
              RESELECTION_TIME,
              optional(SPEED_FACTORS)));

  private static final Layout SIB4 =
      extensible(
          optional(list(1, 16, extensible(CELL_AND_OFFSET))), // neighbours
          optional(list(1, 16, CELL_RANGE)), // excluded cells
          optional(CELL_RANGE)); // closed subscriber groups

  private static final Layout LTE_CARRIER =
      extensible(
          bits(16), // EARFCN
          LEAST_LEVEL,
          optional(MOST_POWER),
          RESELECTION_TIME,
          optional(SPEED_FACTORS),
          HIGH_AND_LOW_THRESHOLDS,
          BANDWIDTH,
          bits(1), // antenna port 1
          optional(PRIORITY),
          bits(2), // the neighbours' configuration
          optional(bits(5)), // the frequency's offset
          optional(list(1, 16, CELL_AND_OFFSET)),
          optional(list(1, 16, CELL_RANGE)));
  private static final Layout SIB5 = extensible(list(1, 8, LTE_CARRIER));

  // The last field is the least level and most power, and for FDD the least quality.
  private static final Layout UTRA_FDD_CARRIER =
      extensible(bits(14), optional(PRIORITY), HIGH_AND_LOW_THRESHOLDS, bits(6, 7, 5));
  private static final Layout UTRA_TDD_CARRIER =
      extensible(bits(14), optional(PRIORITY), HIGH_AND_LOW_THRESHOLDS, bits(6, 7));
  private static final Layout SIB6 =
      extensible(
          optional(list(1, 16, UTRA_FDD_CARRIER)),
          optional(list(1, 16, UTRA_TDD_CARRIER)),
          RESELECTION_TIME,
          optional(SPEED_FACTORS));

  private static final Layout GSM_CARRIERS =
      extensible(
          bits(10, 1), // the first ARFCN and its band; the others are listed, spaced or mapped
          choice(list(0, 31, bits(10)), bits(3, 5), list(1, 16, bits(8))),
          sequence(
              optional(PRIORITY),
              bits(8), // permitted colour codes
              LEAST_LEVEL,
              optional(MOST_POWER),
              HIGH_AND_LOW_THRESHOLDS));
  private static final Layout SIB7 =
      extensible(RESELECTION_TIME, optional(SPEED_FACTORS), optional(list(1, 16, GSM_CARRIERS)));

  // One of 32 values, or after an extension bit a small number (X.691 14.3).
  private static final Layout CDMA_BAND = choice(bits(5), bits(7));
  private static final Layout CDMA_FREQUENCY = sequence(bits(11), list(1, 16, bits(9)));
  private static final Layout CDMA_RESELECTION =
      sequence(
          list(1, 32, extensible(CDMA_BAND, optional(PRIORITY), bits(6, 6))), // bands
          list(1, 16, sequence(CDMA_BAND, list(1, 16, CDMA_FREQUENCY))), // neighbours
          RESELECTION_TIME,
          optional(SPEED_FACTORS));
  private static final Layout HRPD_REGISTRATION =
      sequence(bits(1), optional(bits(8)), optional(list(1, 2, bits(8))));
  private static final Layout RTT_REGISTRATION = bits(15, 16, 7, 7, 12, 3, 3);
  private static final Layout SIB8 =
      extensible(
          optional(sequence(bits(1), choice(bits(39), bits(49)))), // system time
          optional(bits(4)), // search window
          optional(sequence(HRPD_REGISTRATION, optional(CDMA_RESELECTION))),
          optional(
              sequence(
                  optional(RTT_REGISTRATION),
                  optional(bits(42)), // long code
                  optional(CDMA_RESELECTION))));

  private static final Layout SIB9 = extensible(optional(list(1, 48, bits(8)))); // a name

  private static final List<Layout> FROM_SIB2 =
      List.of(SIB2, SIB3, SIB4, SIB5, SIB6, SIB7, SIB8, SIB9);

  /** An SI message of one SIB, which is SIB2, begins with this many zero bits. */
  private static final int SIB2_ALONE_PREFIX_BITS = 14;

  private OtherSibs() {}

  /** Steps over a SIB of type 2 to 9. Returns false if it is faulty, and its end so unknown. */
  static boolean skip(BitReader in, int type) {
    try {
      FROM_SIB2.get(type - 2).skip(in);
      return true;
    } catch (DecodeException e) {
      return false;
    }
  }

  /** Returns whether a BCCH-DL-SCH PDU is a whole SIB2 and then nothing but zeros. */
  public static boolean isSib2Alone(Octets pdu) {
    BitReader in = new BitReader(pdu);
    try {
      boolean alone = in.bits(SIB2_ALONE_PREFIX_BITS) == 0 && skip(in, 2);
      while (alone && in.remainingBits() > 0) {
        alone = !in.flag();
      }
      return alone;
    } catch (DecodeException e) {
      return false;
    }
  }
}
