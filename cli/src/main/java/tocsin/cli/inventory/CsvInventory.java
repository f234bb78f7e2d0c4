package tocsin.cli.inventory;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.io.StringReader;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tocsin.cli.error.BadInputException;
import tocsin.cli.input.HeapBudget;
import tocsin.cli.input.Place;
import tocsin.cli.input.TextFile;
import tocsin.cli.input.Words;
import tocsin.cli.inventory.CellCollector.Cell;
import tocsin.engine.GlobalEnbId;
import tocsin.engine.Network;
import tocsin.engine.Release;

/** Streams a cell inventory from CSV, as planning tools, spreadsheets and OpenCellID save it. */
public final class CsvInventory {
  private static final long MAX_BYTES = 16L << 30;
  private static final int MAX_FIELD_CHARS = 1 << 20;
  private static final int HEAD_CHARS = 1 << 16;
  private static final int HEAD_LINES = 100;
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');

  /** The header, the line it is on (0 if the file has none), and the separator. */
  private record Layout(Header header, int line, char separator) {}

  private record Enb(Release release, BitSet cells) {}

  private final CsvOptions options;
  private final HeapBudget budget;
  private final Consumer<String> notices;
  private final Place file;
  private final Map<GlobalEnbId, Enb> enbs = new HashMap<>();
  private final CellCollector cells;
  private int line;
  private int kept;
  private int foreign;
  private int skipped;
  private int remarks;

  private CsvInventory(CsvOptions options, HeapBudget budget, Consumer<String> notices) {
    this.options = options;
    this.budget = budget;
    this.notices = notices;
    file = Place.of(options.file());
    cells = new CellCollector(file);
  }

  /**
   * Reads an inventory.
   *
   * @throws BadInputException with the row and the column, if it is faulty
   */
  public static Inventory read(
      CsvOptions options, EnbDefaults defaults, HeapBudget budget, Consumer<String> notices) {
    return new CsvInventory(options, budget, notices).read(defaults);
  }

  private Inventory read(EnbDefaults defaults) {
    try (TextFile text = TextFile.open(options.file(), MAX_BYTES, notices)) {
      char[] head = new char[HEAD_CHARS];
      int length = Math.max(0, text.read(head, 0, head.length));
      Layout layout = layout(new String(head, 0, length));
      PushbackReader whole = new PushbackReader(text, HEAD_CHARS);
      whole.unread(head, 0, length);
      // Title rows need not be valid CSV, so the parser never sees them.
      for (int c = 0; line < layout.line() && c >= 0; line += c == '\n' ? 1 : 0) {
        c = whole.read();
      }
      RowReader reader = new RowReader(layout.header(), defaults);
      readRows(records(whole, layout.separator()), layout, reader);
      return finish(reader, layout);
    } catch (CsvParseException e) {
      throw new BadInputException(
          file.atLine(line + 1)
              .say(
                  "from here on the file is not CSV, or a field is over 1 MB; look for a quote"
                      + " that is never closed"),
          e);
    } catch (IOException e) {
      throw file.error("cannot read it: ", e);
    }
  }

  private void readRows(Iterator<CsvRecord> records, Layout layout, RowReader reader) {
    while (records.hasNext()) {
      CsvRecord row = records.next();
      line = layout.line() + (int) row.getStartingLineNumber();
      checkQuotes(row.getFields(), layout);
      try {
        if (!isBlank(row.getFields())) {
          add(reader.read(row.getFields(), options.onlyPlmn()));
        }
      } catch (IllegalArgumentException e) {
        reject(row.getFields(), layout.header(), e);
      }
      if (kept % 1024 == 1023 && !budget.fits(HeapBudget.Source.INVENTORY, enbs.size(), kept)) {
        throw tooMany(records);
      }
    }
  }

  /** A field may have several lines, but one that holds a whole row has a stray quote. */
  private void checkQuotes(List<String> fields, Layout layout) {
    int separators = layout.header().titles().size() - 1;
    for (int i = 0; i < fields.size(); i++) {
      String field = fields.get(i);
      if (field.indexOf('\n') >= 0
          && field
              .lines()
              .skip(1)
              .anyMatch(
                  rest ->
                      rest.chars().filter(c -> c == layout.separator()).count() >= separators)) {
        throw file.atLine(line)
            .error(
                "row "
                    + line
                    + ", column "
                    + (i + 1)
                    + ": a quote runs on over the next rows; close it or remove it");
      }
    }
  }

  private void add(@Nullable Cell cell) {
    if (cell == null) {
      foreign++;
      return;
    }
    Enb enb = enbs.computeIfAbsent(cell.enb(), id -> new Enb(cell.release(), new BitSet()));
    if (enb.release() != cell.release()) {
      throw new IllegalArgumentException(
          "the release differs from an earlier row of eNB " + cell.enb().id() + "; give it one");
    }
    if (options.skipBadRows() && enb.cells().get(cell.localId())) {
      throw new IllegalArgumentException("the cell is given twice");
    }
    enb.cells().set(cell.localId());
    cells.add(line, cell);
    kept++;
  }

  private void reject(List<String> fields, Header header, IllegalArgumentException fault) {
    List<String> trimmed = fields.stream().map(Words::trim).toList();
    if (trimmed.equals(header.titles())) {
      return;
    }
    boolean units =
        kept + remarks == 0 && String.join("", trimmed).chars().noneMatch(Character::isDigit);
    if (units || isRemark(trimmed.stream().filter(field -> !field.isEmpty()).toList())) {
      if (remarks++ == 0) {
        notices.accept(file.atLine(line).say("this row is units, a remark or a total, not a cell"));
      }
    } else if (!options.skipBadRows()) {
      throw file.atLine(line).error("row " + line + ", ", fault);
    } else if (skipped++ == 0) {
      notices.accept(file.atLine(line).say("the first row skipped: " + fault.getMessage()));
    }
  }

  private static boolean isRemark(List<String> filled) {
    String first = filled.get(0);
    return (first.startsWith("#") && !first.matches("#[A-Z/0]+[!?]?"))
        || Words.fold(first).matches("(grand|sub)?totals?|sum")
        || (filled.size() == 1 && !first.matches("(?s)[0-9x]+|.*[0-9][,;\t|][0-9].*"));
  }

  /** Counts the other rows without keeping them, to say how much heap they all need. */
  private BadInputException tooMany(Iterator<CsvRecord> records) {
    long rest = 0;
    for (; records.hasNext() && rest <= Network.MAX_CELLS; rest++) {
      records.next();
    }
    long total = kept + rest * kept / ((long) kept + foreign + skipped);
    // In a shuffled file the first rows each have a new eNB, but a PLMN has only so many ids.
    long enbCount = Math.min(total * enbs.size() / kept, Math.max(enbs.size(), 1 << 20));
    return budget.refusal(file, HeapBudget.Source.INVENTORY, enbCount, total);
  }

  private Inventory finish(RowReader reader, Layout layout) {
    String wanted = options.onlyPlmn() == null ? "LTE" : "LTE in " + options.onlyPlmn();
    if (kept == 0) {
      throw file.error("no row is a cell of " + wanted + "; an inventory needs at least one");
    }
    if (foreign > 0) {
      notices.accept(file.say("rows left out as not " + wanted + ": " + foreign));
    }
    if (skipped > 0) {
      notices.accept(file.say("faulty rows skipped: " + skipped));
    }
    List<String> unused = layout.header().unused();
    if (!unused.isEmpty()) {
      notices.accept(
          file.say("columns not used: " + Words.some(unused.stream().map(Words::quote).toList())));
    }
    if (layout.header().column("enb") == null
        && enbs.keySet().stream().allMatch(e -> e.id() == 0)) {
      notices.accept(
          file.say(
              reader.identityColumn()
                  + " is read as the 28-bit identity, so all cells are in eNB 0; if it holds local"
                  + " ids, add a column for the eNB id"));
    }
    enbs.clear();
    return cells.build(reader.identityColumn() + ": ");
  }

  /** Tries each separator on the first lines, and takes the first that is surely the header. */
  private Layout layout(String head) {
    List<String> lines = head.lines().limit(HEAD_LINES).toList();
    Layout best = new Layout(new Header(List.of(), Map.of()), 0, ',');
    for (int i = 0; i < lines.size() && !best.header().isComplete(); i++) {
      for (char separator : SEPARATORS) {
        List<String> fields = firstRecord(lines.subList(i, lines.size()), separator);
        if (isOpenCellIdRow(fields)) {
          return new Layout(new Header(Header.OPEN_CELL_ID, Map.of()), i, separator);
        }
        Header header = new Header(fields, options.columns());
        if (header.score() > best.header().score()) {
          int breaks = (int) String.join("", fields).chars().filter(c -> c == '\n').count();
          best = new Layout(header, i + 1 + breaks, separator);
        }
      }
    }
    if (best.line() == 0) {
      throw file.error(
          "no header in the first "
              + HEAD_LINES
              + " lines; an inventory needs a row that names its columns, such as enb,cell,tac");
    }
    best.header().check(file.atLine(best.line()), options.columns());
    return best;
  }

  private static List<String> firstRecord(List<String> lines, char separator) {
    // A header cell may be wrapped over a few lines.
    String text = String.join("\n", lines.subList(0, Math.min(lines.size(), 20)));
    try {
      Iterator<CsvRecord> records = records(new StringReader(text), separator);
      return records.hasNext() ? records.next().getFields() : List.of();
    } catch (CsvParseException e) {
      return List.of();
    }
  }

  private static boolean isOpenCellIdRow(List<String> fields) {
    return fields.size() >= 8
        && RowReader.isTechnology(fields.get(0))
        && fields.subList(1, 5).stream().allMatch(field -> Words.trim(field).matches("[0-9]+"));
  }

  private static boolean isBlank(List<String> fields) {
    for (String field : fields) {
      if (!Words.trim(field).isEmpty()) {
        return false;
      }
    }
    return true;
  }

  private static Iterator<CsvRecord> records(Reader text, char separator) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .skipEmptyLines(false)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .trimWhitespacesAroundQuotes(separator != '\t')
        .maxBufferSize(MAX_FIELD_CHARS)
        .ofCsvRecord(text)
        .iterator();
  }
}
