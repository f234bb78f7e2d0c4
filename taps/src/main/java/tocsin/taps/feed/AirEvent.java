package tocsin.taps.feed;

import java.util.Set;
import tocsin.engine.Indication;
import tocsin.engine.Octets;
import tocsin.engine.Sib;
import tocsin.engine.Warning;

/** What a shard tells the feed's thread. */
sealed interface AirEvent {
  long timeMs();

  int cellIndex();

  /** A transmission. */
  record Sent(
      long timeMs,
      int cellIndex,
      Sib sib,
      Warning warning,
      int broadcast,
      int segment,
      boolean last,
      Octets pdu)
      implements AirEvent {}

  /** The start of a span of paging. */
  record Paged(long timeMs, int cellIndex, Indication indication, long untilMs)
      implements AirEvent {}

  /** A change of SIB1. */
  record Listed(long timeMs, int cellIndex, Set<Sib> sibs) implements AirEvent {}

  /** The early end of a warning. */
  record Stopped(long timeMs, int cellIndex, Warning warning) implements AirEvent {}
}
