package tocsin.engine;

import java.util.Set;

/**
 * Listens to what the cells of one shard send.
 *
 * <p>All calls come from the thread that drives the shard, in order of time. Within one subframe
 * the order of cells is unspecified. A tap must not block. Its shard refuses a command, {@code
 * peek} or {@code advanceTo} from inside a tap with an {@link IllegalStateException}.
 */
@FunctionalInterface
public interface Tap {
  /** A cell sends SIB10, SIB11 or SIB12. The argument is valid only during the call. */
  void onTransmission(Transmission transmission);

  /**
   * Several cells send the same SI message at once, as is usual after a warning for a wide area. By
   * default each goes to {@link #onTransmission}. A tap that needs only totals can save those calls
   * here. It still gets other transmissions one by one, and which come in runs is unspecified.
   */
  default void onTransmissions(TransmissionRun run) {
    run.sendEachTo(this);
  }

  /** A cell takes a warning that it was not sending, with a primary, a text or both to send. */
  default void onAccept(
      long timeMs, int cellIndex, Warning warning, boolean primary, boolean text) {}

  /** A cell sets a flag in each of its paging occasions in {@code [timeMs, untilMs)}. */
  default void onPaging(long timeMs, int cellIndex, Indication indication, long untilMs) {}

  /**
   * The warning SIBs that a cell still has to send have changed. SIB1 lists them from the next
   * start of its 80 ms period, which may be {@code timeMs} itself. The set is immutable.
   */
  default void onScheduling(long timeMs, int cellIndex, Set<Sib> listed) {}

  /** A warning ends early in a cell: it was killed or replaced, or the cell lost it. */
  default void onStop(long timeMs, int cellIndex, Warning warning) {}

  /** The end of a batch: everything before {@code timeMs} has been delivered. */
  default void onAdvance(long timeMs) {}
}
