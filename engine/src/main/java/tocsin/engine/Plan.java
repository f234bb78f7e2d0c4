package tocsin.engine;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tocsin.rrc.WarningSibs;

/**
 * How cells with the same radio settings send one warning: its encoded PDUs and the arithmetic of
 * its timing. Any number of cells share a plan.
 */
final class Plan {
  /** What makes two cells send a warning alike. */
  record Key(Warning warning, Radio radio, boolean primaryOnce) {}

  static final int UNREGISTERED = -1;

  private final Key key;
  private final Warning warning;
  private final Radio radio;
  private final Sib textSib;
  private final Slots textSlots;
  private final Slots primarySlots;
  private final int segments;
  private final int count;
  private final long leadMs;
  private final long periodMs;

  /** The segments, then SIB10 if there is one. Filled once a cell accepts the warning. */
  private Octets[] pdus = {};

  /** For each subframe of a slot period, the rota that takes new cells. Made when first needed. */
  private @Nullable Rota[] openRotas = {};

  private int id = UNREGISTERED;
  private int users;

  Plan(Key key) {
    this.key = key;
    warning = key.warning();
    radio = key.radio();
    textSib = Segmenter.sibOf(warning);
    textSlots = new Slots(radio, textSib);
    primarySlots = new Slots(radio, Sib.SIB10);
    segments = Segmenter.count(warning, radio.segmentOctets());
    count = warning.count();
    leadMs = radio.pagingLeadMs();
    periodMs = warning.periodSeconds() * 1000L;
  }

  void register(int newId) {
    id = newId;
    if (pdus.length > 0) {
      return;
    }
    pdus = Segmenter.encode(warning, segments);
    Integer type = warning.warningType();
    if (type != null) {
      pdus = Arrays.copyOf(pdus, segments + 1);
      pdus[segments] =
          WarningSibs.primary(warning.messageId(), warning.serial(), type, warning.security());
    }
  }

  void unregister() {
    id = UNREGISTERED;
  }

  /** Counts cells that begin or cease to use the plan, and returns how many do now. */
  int addUsers(int change) {
    users += change;
    return users;
  }

  int users() {
    return users;
  }

  @Nullable Rota openRota(long slotMs) {
    return openRotas.length == 0 ? null : openRotas[(int) (slotMs % openRotas.length)];
  }

  void setOpenRota(long slotMs, @Nullable Rota rota) {
    if (openRotas.length == 0) {
      openRotas = new Rota[textSlots.periodMs()];
    }
    openRotas[(int) (slotMs % openRotas.length)] = rota;
  }

  Key key() {
    return key;
  }

  int id() {
    return id;
  }

  Warning warning() {
    return warning;
  }

  Radio radio() {
    return radio;
  }

  boolean hasText() {
    return segments > 0;
  }

  Sib textSib() {
    return textSib;
  }

  Indication textIndication() {
    return textSib == Sib.SIB12 ? Indication.CMAS : Indication.ETWS;
  }

  Slots textSlots() {
    return textSlots;
  }

  Octets segmentPdu(int segment) {
    return pdus[segment];
  }

  int lastSegment() {
    return segments - 1;
  }

  boolean isLastSegment(int segment) {
    return segment == lastSegment();
  }

  /** Returns how long after a broadcast's first segment its last one goes out. */
  int lastSegmentAfterMs() {
    return lastSegment() * textSlots.periodMs();
  }

  /** Returns a negative number for a text that repeats until it is killed. */
  int lastBroadcast() {
    return count - 1;
  }

  boolean isLastBroadcast(int broadcast) {
    return broadcast == lastBroadcast();
  }

  boolean hasFewerLeft(int broadcast, int than) {
    return count != 0 && count - broadcast < than;
  }

  long periodMs() {
    return periodMs;
  }

  /** Returns whether a broadcast that nothing delays always ends before the next is due. */
  boolean fitsItsPeriod() {
    return segments * textSlots.periodMs() <= periodMs;
  }

  /** Returns the latest due time that would put this and all later broadcasts in the same slots. */
  long rankMs(long slotMs, long dueMs) {
    return dueMs + Math.floorMod(slotMs - dueMs, textSlots.commonStepMs(periodMs));
  }

  /** The inverse of {@link #dueMs}. */
  long acceptedMs(long dueMs, int broadcast) {
    return dueMs - leadMs - broadcast * periodMs;
  }

  long dueMs(long acceptedMs, long broadcast) {
    return acceptedMs + leadMs + broadcast * periodMs;
  }

  boolean pagesAgain() {
    return radio.pageEveryBroadcast() && hasText() && count != 1;
  }

  /** Returns when the text next pages for a later broadcast, or {@code NEVER}. */
  long nextPageMs(long acceptedMs, long fromMs) {
    if (!pagesAgain()) {
      return TimingWheel.NEVER;
    }
    long broadcast = Math.max(1, (fromMs - acceptedMs + periodMs - 1) / periodMs);
    return count == 0 || broadcast < count ? acceptedMs + broadcast * periodMs : TimingWheel.NEVER;
  }

  boolean hasPrimary() {
    return warning.warningType() != null;
  }

  Octets primaryPdu() {
    return pdus[segments];
  }

  /** Returns the slot of an ongoing primary's next SIB10. */
  long nextPrimaryMs(long acceptedMs, long fromMs, int frameOffsetMs) {
    long startMs = key.primaryOnce() ? acceptedMs + leadMs : acceptedMs;
    return primarySlots.firstFrom(Math.max(fromMs, startMs), frameOffsetMs);
  }

  /** Returns how many SIB10 went out before the one in this slot. */
  int primariesBefore(long acceptedMs, long slotMs) {
    return key.primaryOnce() ? 0 : (int) ((slotMs - acceptedMs) / primarySlots.periodMs());
  }

  boolean isLastPrimary(long acceptedMs, long slotMs) {
    return key.primaryOnce()
        || slotMs + primarySlots.periodMs() >= acceptedMs + radio.primaryDurationMs();
  }
}
