package tocsin.scenario.capture;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import tocsin.scenario.capture.CaptureEvent.Air;

/** What the layers have found: events not yet taken, and frames that could not be read. */
final class Findings {
  /** Nothing is on the air twice in one subframe, so a copy within this time is the same packet. */
  private static final long COPY_WITHIN_NS = 500_000;

  private static final int MAX_AIR_SOURCES = 1 << 16;

  private final Queue<CaptureEvent> events = new ArrayDeque<>();
  private final RecentMap<AirSource, Air> latestAir = new RecentMap<>(MAX_AIR_SOURCES);
  private final Map<Unread, Tally> unread = new LinkedHashMap<>();
  private int associations;

  private record Unread(String file, String why) {}

  private record Tally(long firstFrame, long frames) {}

  void add(CaptureEvent event) {
    events.add(event);
  }

  /** Adds what a frame of the air held, unless it was nothing, not whole, or a copy. */
  void addAir(@Nullable Air air, boolean snapped) {
    if (air == null) {
      return;
    }
    if (snapped) {
      snapped(air.frame());
      return;
    }
    Air before = latestAir.get(air.source());
    if (before == null || !isCopy(before, air)) {
      latestAir.put(air.source(), air);
      events.add(air);
    }
  }

  /** Capturing on all interfaces shows a packet once for each that it passes. */
  private static boolean isCopy(Air before, Air air) {
    return Math.abs(air.frame().timeNs() - before.frame().timeNs()) < COPY_WITHIN_NS
        && air.sfn() == before.sfn()
        && air.subframe() == before.subframe()
        && air.channel() == before.channel()
        && air.pdu().equals(before.pdu());
  }

  @Nullable CaptureEvent take() {
    return events.poll();
  }

  int nextAssociation() {
    return ++associations;
  }

  void snapped(FrameId frame) {
    unread(frame, "cut short by the snap length; capture whole packets, as with tcpdump -s 0");
  }

  /** Counts a frame that may have held a PDU. {@code why} follows "3 frames" in the notice. */
  void unread(FrameId frame, String why) {
    unread.merge(
        new Unread(frame.file(), why),
        new Tally(frame.number(), 1),
        (before, one) -> new Tally(before.firstFrame(), before.frames() + 1));
  }

  List<String> notices() {
    List<String> notices = new ArrayList<>();
    unread.forEach(
        (kind, tally) ->
            notices.add(
                "%s has %s, from frame %s on, %s"
                    .formatted(
                        kind.file(),
                        count(tally.frames(), "frame"),
                        tally.firstFrame(),
                        kind.why())));
    return notices;
  }

  static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }
}
