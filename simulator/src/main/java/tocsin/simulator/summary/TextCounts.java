package tocsin.simulator.summary;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;
import tocsin.engine.Warning;
import tocsin.engine.encoding.cbs.CbData;
import tocsin.taps.handset.Coverage;

/** One thread's running counts for each text that has come with one identifier and serial. */
final class TextCounts {
  private static final int MAX_REMEMBERED_CONTENTS = 64;

  private final int maxTexts;
  private final Map<DecodedText, Counts> byText = new TreeMap<>();

  // These spare decoding the contents for each cell and broadcast.
  private final Map<CbData, Counts> byContents = new HashMap<>();
  private @Nullable Warning recentWarning;
  private @Nullable Counts recent;

  /** The counts of one text. */
  static final class Counts {
    final RoaringBitmap asked = new RoaringBitmap();
    final RoaringBitmap reached = new RoaringBitmap();
    long broadcasts;
  }

  /**
   * Texts beyond the first {@code maxTexts} are counted together, as {@link DecodedText#NOT_KEPT}.
   */
  TextCounts(int maxTexts) {
    this.maxTexts = maxTexts;
  }

  /** Returns the counts for a warning that has a coding scheme and contents. */
  @SuppressWarnings("ReferenceEquality") // Identity is only a shortcut past the map.
  Counts of(Warning warning) {
    Counts counts = recent;
    if (counts == null || warning != recentWarning) {
      counts = find(warning);
      recent = counts;
      recentWarning = warning;
    }
    return counts;
  }

  private Counts find(Warning warning) {
    if (byContents.size() > MAX_REMEMBERED_CONTENTS) {
      byContents.clear();
    }
    return byContents.computeIfAbsent(
        new CbData(
            Objects.requireNonNull(warning.dcs()), Objects.requireNonNull(warning.contents())),
        contents -> {
          DecodedText decoded = DecodedText.of(warning.messageId(), contents);
          boolean kept = byText.size() < maxTexts || byText.containsKey(decoded);
          return countsOf(kept ? decoded : DecodedText.NOT_KEPT);
        });
  }

  private Counts countsOf(DecodedText decoded) {
    return byText.computeIfAbsent(decoded, absent -> new Counts());
  }

  void addAll(TextCounts other) {
    other.byText.forEach(
        (decoded, theirs) -> {
          Counts ours = countsOf(decoded);
          ours.asked.or(theirs.asked);
          ours.reached.or(theirs.reached);
          ours.broadcasts += theirs.broadcasts;
        });
  }

  /** Returns the cells that were asked for any text. */
  RoaringBitmap asked() {
    RoaringBitmap cells = new RoaringBitmap();
    byText.values().forEach(counts -> cells.or(counts.asked));
    return cells;
  }

  /** Returns the cells that began to send any text. */
  RoaringBitmap reached() {
    RoaringBitmap cells = new RoaringBitmap();
    byText.values().forEach(counts -> cells.or(counts.reached));
    return cells;
  }

  /** Returns the figures of the texts that went on the air. */
  List<TextFigures> figures(@Nullable Coverage handsets) {
    List<TextFigures> figures = new ArrayList<>();
    byText.forEach(
        (decoded, counts) -> {
          String text = decoded.text();
          long shown =
              handsets == null || text == null
                  ? 0
                  : handsets.reachedByText().getOrDefault(text, 0L);
          long cells = counts.reached.getLongCardinality();
          if (cells > 0) {
            figures.add(new TextFigures(decoded, cells, counts.broadcasts, shown));
          }
        });
    return figures;
  }

  /** Returns how many cells were asked for a text of which they sent nothing. */
  long cellsWithUnsentText() {
    // Past maxTexts, threads may keep different texts, so a request cannot be matched with its
    // broadcast. A cell that sent any text that was not kept is therefore not counted.
    Counts notKept = byText.get(DecodedText.NOT_KEPT);
    RoaringBitmap cells = new RoaringBitmap();
    for (Counts counts : byText.values()) {
      if (counts != notKept) {
        cells.or(RoaringBitmap.andNot(counts.asked, counts.reached));
      }
    }
    return (notKept == null ? cells : RoaringBitmap.andNot(cells, notKept.reached))
        .getLongCardinality();
  }
}
