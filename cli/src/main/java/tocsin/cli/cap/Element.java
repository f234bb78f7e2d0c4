package tocsin.cli.cap;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import tocsin.cli.error.BadInputException;
import tocsin.cli.input.Place;
import tocsin.cli.input.TextFile;
import tocsin.cli.input.Words;

/** An XML element with its line. Attributes and embedded resources are not kept. */
final class Element {
  private static final long MAX_BYTES = 16 << 20;
  private static final int MAX_DEPTH = 64;
  private static final int MAX_ELEMENTS = 500_000;
  private static final Set<String> UNREAD = Set.of("derefUri", "Signature");

  private final String name;
  private final Place place;
  private final List<Element> children = new ArrayList<>(0);
  private final StringBuilder text = new StringBuilder(0);

  private Element(String name, Place place) {
    this.name = name;
    this.place = place;
  }

  /** Reads a file, and returns a nameless element that holds its root. */
  static Element read(Path path, Consumer<String> notices) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    Place file = Place.of(path);
    int skippedLines = 0;
    try (TextFile text = TextFile.open(path, MAX_BYTES, notices)) {
      skippedLines = text.skipBlanks();
      return read(factory.createXMLStreamReader(text), file, skippedLines);
    } catch (XMLStreamException e) {
      int line = e.getLocation() == null ? 0 : Math.max(0, e.getLocation().getLineNumber());
      String reason =
          String.valueOf(e.getMessage()).replaceFirst("(?s)^ParseError.*?Message: ", "");
      throw new BadInputException(
          file.atLine(line + skippedLines).say("this is not well-formed XML: " + reason), e);
    }
  }

  private static Element read(XMLStreamReader xml, Place file, int skippedLines)
      throws XMLStreamException {
    Deque<Element> open = new ArrayDeque<>(List.of(new Element("", file)));
    int elements = 0;
    while (xml.hasNext()) {
      int event = xml.next();
      Place here = file.atLine(xml.getLocation().getLineNumber() + skippedLines);
      if (event == XMLStreamConstants.DTD) {
        throw here.error(
            "DTDs and entities are refused; remove the DOCTYPE, which CAP never needs");
      } else if (event == XMLStreamConstants.START_ELEMENT) {
        if (open.size() > MAX_DEPTH || ++elements > MAX_ELEMENTS) {
          throw here.error(
              "over the limit of " + MAX_ELEMENTS + " elements, nested " + MAX_DEPTH + " deep");
        }
        Element child = new Element(xml.getLocalName(), here);
        open.element().children.add(child);
        open.push(child);
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        open.pop();
      } else if ((xml.isCharacters() || event == XMLStreamConstants.CDATA)
          && !UNREAD.contains(open.element().name)) {
        open.element().text.append(xml.getText());
      }
    }
    return open.element();
  }

  Place place() {
    return place;
  }

  /** Returns the text, with accents composed and each run of white space as one space. */
  String text() {
    String composed = Normalizer.normalize(text, Normalizer.Form.NFC);
    return Words.trim(composed.replaceAll("[\\s\\h]+", " "));
  }

  /** Returns the text of the first such child, or the empty string. */
  String text(String child) {
    return all(child).stream().findFirst().map(Element::text).orElse("");
  }

  List<Element> all(String child) {
    return children.stream().filter(element -> element.name.equals(child)).toList();
  }

  /** Returns the outermost elements of a name, however they are wrapped. */
  List<Element> find(String wanted) {
    return name.equals(wanted)
        ? List.of(this)
        : children.stream().flatMap(child -> child.find(wanted).stream()).toList();
  }

  /** Returns the values of the children, such as parameters, that have a {@code valueName}. */
  List<String> values(String child, String valueName) {
    return all(child).stream()
        .filter(pair -> pair.text("valueName").equalsIgnoreCase(valueName))
        .map(pair -> pair.text("value"))
        .filter(value -> !value.isEmpty())
        .toList();
  }
}
