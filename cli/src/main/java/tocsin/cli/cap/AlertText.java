package tocsin.cli.cap;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tocsin.cbs.CbData;

/**
 * The text to broadcast for an {@code info} block.
 *
 * @param text fits in 15 pages; empty if the block has no words at all
 * @param source the elements that it comes from
 */
record AlertText(String text, String source) {
  private static final String ELLIPSIS = "...";
  private static final int MAX_CHARS = CbData.MAX_PAGES * 93;

  static AlertText of(Element info, @Nullable String language, Consumer<String> notices) {
    for (String parameter : List.of("CMAMlongtext", "CMAMtext")) {
      for (String text : info.values("parameter", parameter)) {
        return new AlertText(fit(carriable(text, notices), "", language, notices), parameter);
      }
    }
    List<String> sources = new ArrayList<>();
    String lead = "";
    for (String name : List.of("headline", "description")) {
      String part = carriable(info.text(name), notices);
      if (!part.isEmpty()) {
        lead = part.startsWith(lead) ? part : lead + "\n" + part;
        sources.add(name);
      }
    }
    if (lead.isEmpty()) {
      lead = carriable(info.text("event"), notices);
      sources.add("event");
    }
    String instruction = carriable(info.text("instruction"), notices);
    if (!instruction.isEmpty()) {
      sources.add("instruction");
    }
    String tail = instruction.isEmpty() ? "" : "\n" + instruction;
    return new AlertText(fit(lead, tail, language, notices).strip(), String.join(", ", sources));
  }

  private static String carriable(String text, Consumer<String> notices) {
    String kept = text.replaceAll("[^\\x{0}-\\x{ffff}]", "");
    if (kept.length() < text.length()) {
      notices.accept("characters that UCS2 cannot carry, such as emoji, are left out");
    }
    return kept.strip();
  }

  /** Shortens the longer part first, so that the instruction survives a long description. */
  private static String fit(
      String lead, String tail, @Nullable String language, Consumer<String> notices) {
    String text = lead + tail;
    for (int room = MAX_CHARS; !fits(text, language); room -= 5) {
      String end = cut(tail, Math.max(room / 2, room - lead.length()));
      text = cut(lead, room - end.length()) + end;
    }
    if (!text.equals(lead + tail)) {
      notices.accept(
          "the text is shortened from "
              + (lead.length() + tail.length())
              + " to "
              + text.length()
              + " characters, to fit in 15 pages");
    }
    return text;
  }

  private static boolean fits(String text, @Nullable String language) {
    return text.length() <= MAX_CHARS && CbData.fittingLength(text, language) == text.length();
  }

  private static String cut(String text, int room) {
    if (text.length() <= room) {
      return text;
    }
    int end = room - ELLIPSIS.length();
    int space = text.lastIndexOf(' ', end);
    return text.substring(0, space > end - 30 ? space : end) + ELLIPSIS;
  }
}
