package tocsin.cli.report;

import java.util.Arrays;
import java.util.BitSet;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tocsin.cli.summary.WarningFigures;
import tocsin.engine.Octets;
import tocsin.engine.Warning;

/**
 * Which cells sent any warning, and which sent each of those that get charts. Those have the lowest
 * keys, so no shard ever drops one that the whole fleet keeps.
 */
final class Reach {
  final BitSet any = new BitSet();
  final NavigableMap<Long, Senders> byWarning = new TreeMap<>();

  /** The cells that sent one warning, and its geo-fence: of several, the first by its octets. */
  static final class Senders {
    final BitSet cells = new BitSet();
    @Nullable Octets fence;

    private void offer(@Nullable Octets other) {
      if (other != null
          && !other.equals(fence)
          && (fence == null || Arrays.compare(other.toByteArray(), fence.toByteArray()) < 0)) {
        fence = other;
      }
    }
  }

  void sent(int cell, Warning warning) {
    any.set(cell);
    Senders senders = sendersOf(WarningFigures.key(warning.messageId(), warning.serial()));
    if (senders != null) {
      senders.cells.set(cell);
      senders.offer(warning.concurrent() ? warning.coordinates() : null);
    }
  }

  void addAll(Reach other) {
    any.or(other.any);
    other.byWarning.forEach(
        (key, theirs) -> {
          Senders ours = sendersOf(key);
          if (ours != null) {
            ours.cells.or(theirs.cells);
            ours.offer(theirs.fence);
          }
        });
  }

  private @Nullable Senders sendersOf(long key) {
    if (byWarning.size() == Warnings.MAX_CHARTED && key > byWarning.lastKey()) {
      return null;
    }
    Senders senders = byWarning.computeIfAbsent(key, absent -> new Senders());
    if (byWarning.size() > Warnings.MAX_CHARTED) {
      byWarning.pollLastEntry();
    }
    return senders;
  }
}
