package tocsin.cli.cap;

import java.nio.file.Path;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tocsin.cbs.Shape;
import tocsin.cli.geo.Fence;
import tocsin.cli.geo.ShapeText;
import tocsin.cli.input.Place;
import tocsin.cli.input.Words;

/** A CAP 1.1 or 1.2 file, and the cell broadcast messages that it stands for. */
public final class CapAlert {
  /** What tells one warning from another. */
  public record Name(int messageId, int serial) {}

  /**
   * What the user decides in place of the file.
   *
   * @param messageId the first language's identifier; with it, any alert is sent
   * @param serial the serial number
   * @param languages the languages to send, the main one first; empty for all
   */
  public record Choices(
      @Nullable Integer messageId, @Nullable Integer serial, List<String> languages) {}

  /**
   * One message to broadcast.
   *
   * @param name its identifier and serial number
   * @param language two letters, or null if the block's language has none
   * @param text fits in CB Data
   * @param shapes its geo-fence, or empty
   * @param validFor from {@code sent} to {@code expires}, or null if the file does not say
   * @param place its {@code info} block
   */
  public record Message(
      Name name,
      @Nullable String language,
      String text,
      List<Shape> shapes,
      @Nullable Duration validFor,
      Place place) {}

  private static final int MAX_INFOS = 200;
  private static final int MAX_REFERENCES = 1000;

  private final Element alert;
  private final Consumer<String> notices;
  private long points;

  private CapAlert(Element alert, Consumer<String> notices) {
    this.alert = alert;
    this.notices = notices;
  }

  /** Reads a file with one alert, which an envelope such as EDXL or Atom may wrap. */
  public static CapAlert read(Path file, Consumer<String> notices) {
    List<Element> alerts = Element.read(file, notices).find("alert");
    if (alerts.size() != 1) {
      throw Place.of(file)
          .error("it holds " + alerts.size() + " <alert> elements; give a CAP file with one alert");
    }
    Element alert = alerts.get(0);
    for (String required : List.of("identifier", "status", "msgType", "scope")) {
      if (alert.text(required).isEmpty()) {
        throw alert.place().error("the alert has no <" + required + ">, which CAP requires");
      }
    }
    if (alert.all("info").size() > MAX_INFOS) {
      throw alert.place().error("over the limit of " + MAX_INFOS + " <info> blocks");
    }
    return new CapAlert(alert, notices);
  }

  /** Returns the place of the alert. */
  public Place place() {
    return alert.place();
  }

  /** Returns its CAP identifier. */
  public String identifier() {
    return alert.text("identifier");
  }

  /** Returns whether it only ends earlier alerts. */
  public boolean isCancel() {
    return alert.text("msgType").equalsIgnoreCase("Cancel");
  }

  /** Returns the CAP identifiers of the alerts that this Update or Cancel ends. */
  public List<String> supersedes() {
    Set<String> earlier = new LinkedHashSet<>();
    if (isCancel() || alert.text("msgType").equalsIgnoreCase("Update")) {
      String references = alert.text("references").replaceAll(" ?, ?", ",");
      for (String reference : references.split(" ", MAX_REFERENCES + 1)) {
        // CAP 1.2 3.2.1: sender,identifier,sent. Some issuers give the identifier alone.
        String[] parts = reference.split(",", 3);
        earlier.add(parts[parts.length > 1 ? 1 : 0]);
      }
    }
    earlier.remove("");
    if (earlier.size() > MAX_REFERENCES) {
      throw place().error("over the limit of " + MAX_REFERENCES + " references");
    }
    if (earlier.isEmpty() && isCancel()) {
      throw place().error("a Cancel needs <references> to the alert that it ends");
    }
    return List.copyOf(earlier);
  }

  /** Returns why none of it is a wireless alert and how to send it anyway, or null if some is. */
  public @Nullable String refusal(Choices choices) {
    List<Element> infos = infos(choices);
    if (infos.isEmpty()) {
      return "this is no wireless alert: it has no <info> block and so no text; send a text of"
          + " your own with a warn step or tocsin warn --text";
    }
    if (infos.stream().anyMatch(info -> choose(info, choices).messageId() != null)) {
      return null;
    }
    return "this is no wireless alert: "
        + choose(infos.get(0), choices).reason()
        + ". To send it anyway, give an identifier: messageId: "
        + Identifiers.PUBLIC_SAFETY
        + " in the cap step, or --message-id "
        + Identifiers.PUBLIC_SAFETY
        + " (public safety)";
  }

  /** Returns a message for each language, and says what was chosen. */
  public List<Message> messages(Choices choices) {
    points = 0;
    List<Message> messages = new ArrayList<>();
    Map<Element, Name> names = names(identifier(), choices);
    for (Element info : infos(choices)) {
      Name name = names.get(info);
      Consumer<String> say = notice -> notices.accept(info.place().say(notice));
      String reason = choose(info, choices).reason();
      if (name == null) {
        say.accept("this <info> block is left out: " + reason);
        continue;
      }
      String code = languageOf(info).replaceFirst("-.*", "");
      String language = code.matches("[a-z]{2}") ? code : null;
      AlertText text = AlertText.of(info, language, say);
      if (text.text().isEmpty()) {
        throw info.place().error("this <info> block has no text; add a <headline>");
      }
      say.accept(
          String.format(
              Locale.ROOT,
              "%s goes out as message %d, as %s, with serial 0x%04x and the text of %s",
              Words.quote(languageOf(info)),
              name.messageId(),
              reason,
              name.serial(),
              text.source()));
      messages.add(
          new Message(name, language, text.text(), shapes(info), validFor(info), info.place()));
    }
    return messages;
  }

  /** Returns the names that this file's blocks get when they are sent as the given alert. */
  public List<Name> namesAs(String capIdentifier, Choices choices) {
    return List.copyOf(names(capIdentifier, choices).values());
  }

  /**
   * Returns the names that an earlier alert may have been sent under. Its class is not known, and
   * need not be this file's, so that is every identifier of CMAS unless the user chose one.
   */
  public List<Name> possibleNames(String capIdentifier, Choices choices) {
    int serial = choices.serial() != null ? choices.serial() : Identifiers.serial(capIdentifier);
    Set<Name> names = new LinkedHashSet<>(namesAs(capIdentifier, choices));
    if (choices.messageId() != null) {
      names.add(new Name(choices.messageId(), serial));
      names.add(new Name(Identifiers.additionalLanguage(choices.messageId()), serial));
    } else {
      for (int messageId = Identifiers.FIRST; messageId <= Identifiers.LAST; messageId++) {
        names.add(new Name(messageId, serial));
      }
    }
    return List.copyOf(names);
  }

  private Map<Element, Name> names(String capIdentifier, Choices choices) {
    int serial = choices.serial() != null ? choices.serial() : Identifiers.serial(capIdentifier);
    Map<Element, Name> names = new LinkedHashMap<>();
    Map<Integer, Integer> uses = new HashMap<>();
    String mainLanguage = null;
    for (Element info : infos(choices)) {
      Integer chosen = choose(info, choices).messageId();
      if (chosen != null) {
        mainLanguage = mainLanguage == null ? languageOf(info) : mainLanguage;
        boolean main = languageOf(info).equals(mainLanguage);
        int messageId = main ? chosen : Identifiers.additionalLanguage(chosen);
        int earlier = uses.merge(messageId, 1, Integer::sum) - 1;
        names.put(info, new Name(messageId, Identifiers.nthSerial(serial, earlier)));
      }
    }
    return names;
  }

  private Identifiers.Choice choose(Element info, Choices choices) {
    return choices.messageId() != null
        ? new Identifiers.Choice(choices.messageId(), "asked")
        : Identifiers.choose(alert, info);
  }

  private List<Element> infos(Choices choices) {
    List<Element> infos = alert.all("info");
    if (choices.languages().isEmpty() || infos.isEmpty()) {
      return infos;
    }
    Set<Element> wanted = new LinkedHashSet<>();
    for (String language : choices.languages()) {
      String prefix = language.toLowerCase(Locale.ROOT) + "-";
      List<Element> matches =
          infos.stream().filter(info -> (languageOf(info) + "-").startsWith(prefix)).toList();
      if (matches.isEmpty() && !isCancel()) {
        List<String> present = infos.stream().map(CapAlert::languageOf).distinct().toList();
        throw place()
            .error("it has no text in " + Words.quote(language) + ", only " + Words.some(present));
      }
      wanted.addAll(matches);
    }
    return List.copyOf(wanted);
  }

  // CAP 1.2 3.2.2: without a language, a block is in en-US.
  private static String languageOf(Element info) {
    String tag = info.text("language").toLowerCase(Locale.ROOT).replace('_', '-');
    return tag.isEmpty() ? "en-us" : tag;
  }

  private List<Shape> shapes(Element info) {
    List<Shape> shapes = new ArrayList<>();
    List<String> shapeless = new ArrayList<>();
    for (Element area : info.all("area")) {
      int before = shapes.size();
      area.all("polygon").forEach(polygon -> addShape(polygon, ShapeText::polygon, shapes));
      area.all("circle").forEach(circle -> addShape(circle, ShapeText::circle, shapes));
      if (shapes.size() == before) {
        shapeless.add(Words.quote(area.text("areaDesc")));
      }
    }
    if (shapes.isEmpty()) {
      notices.accept(info.place().say("no polygon or circle, so the message has no geo-fence"));
    } else if (!shapeless.isEmpty()) {
      notices.accept(
          info.place()
              .say(
                  "these areas have no shape and add nothing to the geo-fence: "
                      + Words.some(shapeless)));
    }
    return shapes.stream().distinct().toList();
  }

  private void addShape(Element element, Function<String, Shape> parser, List<Shape> shapes) {
    if (element.text().isEmpty()) {
      return;
    }
    try {
      Shape shape = parser.apply(element.text());
      points += ShapeText.pointsIn(shape);
      ShapeText.checkPoints(points);
      if (Fence.isEmpty(shape)) {
        notices.accept(element.place().say("this shape encloses nothing and is left out"));
      } else {
        shapes.add(shape);
      }
    } catch (IllegalArgumentException e) {
      throw element.place().error("", e);
    }
  }

  private @Nullable Duration validFor(Element info) {
    if (info.text("expires").isEmpty()) {
      return null;
    }
    try {
      return Duration.between(
          OffsetDateTime.parse(alert.text("sent")), OffsetDateTime.parse(info.text("expires")));
    } catch (DateTimeParseException e) {
      notices.accept(
          info.place()
              .say(
                  "<expires> is ignored, as "
                      + Words.quote(e.getParsedString())
                      + " is no time like 2030-01-31T12:00:00+01:00"));
      return null;
    }
  }
}
