package tocsin.cli.inventory;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tocsin.engine.Plmn;

/**
 * How to read a cell inventory.
 *
 * @param file the CSV file
 * @param columns for some of the {@link #fields()}, the header of the column to use
 * @param onlyPlmn the one network whose rows to take, or null for all
 * @param skipBadRows whether a faulty or repeated row is left out, with a notice
 */
public record CsvOptions(
    Path file, Map<String, String> columns, @Nullable Plmn onlyPlmn, boolean skipBadRows) {
  /** Reads a file with no options. */
  public static CsvOptions of(Path file) {
    return new CsvOptions(file, Map.of(), null, false);
  }

  /** Returns the names of what a column can hold. */
  public static List<String> fields() {
    return Header.FIELDS;
  }
}
