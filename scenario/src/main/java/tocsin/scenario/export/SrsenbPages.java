package tocsin.scenario.export;

import java.util.ArrayList;
import java.util.List;

/**
 * How srsENB (srsRAN 4G at 1fab3df) divides an ASCII text into GSM7 pages.
 *
 * <p>It fixes the number of pages first, as if every page were full. It then offers each page 93
 * characters, and takes one off the end for each extension character among them. A page is left
 * short whenever one of those that come off is itself an extension character. What no longer fits
 * in the last page is dropped without a word.
 */
final class SrsenbPages {
  /** The ASCII characters that take two septets (TS 23.038 6.2.1.1). */
  static final String EXTENSION_CHARACTERS = "^{}\\[~]|";

  private static final int PAGE_SEPTETS = 93;

  private SrsenbPages() {}

  /** Returns the text of each page. */
  static List<String> of(String text) {
    int count = (septets(text) + PAGE_SEPTETS - 1) / PAGE_SEPTETS;
    List<String> pages = new ArrayList<>();
    int start = 0;
    while (pages.size() < count) {
      int end = Math.min(text.length(), start + PAGE_SEPTETS);
      end -= Math.max(0, septets(text.substring(start, end)) - PAGE_SEPTETS);
      pages.add(text.substring(start, end));
      start = end;
    }
    return pages;
  }

  /** Returns the end of the text that is in no page. It is empty if all is sent. */
  static String droppedEnd(String text) {
    return text.substring(String.join("", of(text)).length());
  }

  private static int septets(String text) {
    return text.length()
        + (int) text.chars().filter(c -> EXTENSION_CHARACTERS.indexOf(c) >= 0).count();
  }
}
