package tocsin.aper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tocsin.engine.Release;

/** One message: its header, its IEs in order, and how they map to its record. Immutable. */
public final class MessageTable<M> {
  private final Class<M> type;
  private final Header header;
  private final Release since;
  private final boolean hasExtensionContainer;
  private final Row[] rows;
  private final Ie<?>[] ies;
  private final byte[] rowsById;
  private final Function<Values, M> fromValues;
  private final BiConsumer<M, Values> toValues;

  private MessageTable(
      Builder<M> builder, Function<Values, M> fromValues, BiConsumer<M, Values> toValues) {
    this.type = builder.type;
    this.header = builder.header;
    this.since = builder.since;
    this.hasExtensionContainer = builder.hasExtensionContainer;
    this.rows = builder.rows.toArray(new Row[0]);
    this.ies = new Ie<?>[rows.length];
    int highestId = 0;
    for (Row row : rows) {
      highestId = Math.max(highestId, row.ie().id());
    }
    this.rowsById = new byte[highestId + 1];
    Arrays.fill(rowsById, (byte) -1);
    for (int i = 0; i < rows.length; i++) {
      ies[i] = rows[i].ie();
      rowsById[ies[i].id()] = (byte) i;
    }
    this.fromValues = fromValues;
    this.toValues = toValues;
  }

  /** Starts the table of a message. */
  public static <M> Builder<M> of(Class<M> type, Header header) {
    return new Builder<>(type, header);
  }

  /** Collects the rows of a table. */
  public static final class Builder<M> {
    private final Class<M> type;
    private final Header header;
    private final List<Row> rows = new ArrayList<>();
    private Release since = Release.R8;
    private boolean hasExtensionContainer;

    private Builder(Class<M> type, Header header) {
      this.type = type;
      this.header = header;
    }

    /** Sets the first release that has the procedure. */
    public Builder<M> since(Release release) {
      since = release;
      return this;
    }

    /** Says that the message has the optional protocolExtensions, as most of SBc-AP's do. */
    public Builder<M> withExtensionContainer() {
      hasExtensionContainer = true;
      return this;
    }

    /**
     * Appends rows. A null stands for an IE that is switched off.
     *
     * @throws IllegalArgumentException if two have one id
     */
    public Builder<M> rows(@Nullable Row... more) {
      for (Row row : more) {
        if (row != null) {
          add(row);
        }
      }
      return this;
    }

    private void add(Row row) {
      for (Row earlier : rows) {
        if (earlier.ie().id() == row.ie().id()) {
          throw new IllegalArgumentException(
              row.ie() + " has the same id as " + earlier.ie() + "; choose an unused id");
        }
      }
      rows.add(row);
    }

    /** Ends the table with the mapping from its IEs to its record, and back. */
    public MessageTable<M> mapped(Function<Values, M> fromValues, BiConsumer<M, Values> toValues) {
      return new MessageTable<>(this, fromValues, toValues);
    }
  }

  Class<M> type() {
    return type;
  }

  String name() {
    return type.getSimpleName();
  }

  Header header() {
    return header;
  }

  boolean knownTo(Release release) {
    return since.compareTo(release) <= 0;
  }

  boolean hasExtensionContainer() {
    return hasExtensionContainer;
  }

  int rowCount() {
    return rows.length;
  }

  Row row(int index) {
    return rows[index];
  }

  /** Returns the row of an IE in one of the two containers, or -1 if the release lacks it. */
  int find(int id, boolean extension, Release release) {
    int i = rowOf(id);
    return i >= 0 && rows[i].extension() == extension && rows[i].since().compareTo(release) <= 0
        ? i
        : -1;
  }

  /** Returns the row that has this very IE, or -1. */
  int rowOf(Ie<?> ie) {
    int i = rowOf(ie.id());
    return i >= 0 && ies[i] == ie ? i : -1;
  }

  private int rowOf(int id) {
    return id < rowsById.length ? rowsById[id] : -1;
  }

  Values newValues() {
    return new Values(this);
  }

  M toMessage(Values values) {
    return fromValues.apply(values);
  }

  /** Encodes the message's SEQUENCE, which the PDU wraps. */
  void writeBody(PerWriter out, Object message) {
    Values values = newValues();
    toValues.accept(type.cast(message), values);
    int[] counts = count(values);
    out.flag(false);
    if (hasExtensionContainer) {
      out.flag(counts[1] > 0);
    }
    writeFields(out.integer(counts[0], 0, 0xffff), values, false);
    if (counts[1] > 0) {
      writeFields(out.integer(counts[1], 1, 0xffff), values, true);
    }
  }

  /** Returns how many IEs go in protocolIEs and in protocolExtensions. */
  private int[] count(Values values) {
    int[] counts = new int[2];
    for (int i = 0; i < rows.length; i++) {
      if (values.at(i) != null) {
        counts[rows[i].extension() ? 1 : 0]++;
      } else if (rows[i].mandatory()) {
        throw new IllegalArgumentException(name() + " needs " + ies[i]);
      }
    }
    return counts;
  }

  @SuppressWarnings("unchecked")
  private void writeFields(PerWriter out, Values values, boolean extension) {
    for (int i = 0; i < rows.length; i++) {
      Object value = values.at(i);
      if (value != null && rows[i].extension() == extension) {
        try {
          out.field(ies[i].id(), rows[i].criticality(), (Type<Object>) ies[i].type(), value);
        } catch (IllegalArgumentException e) {
          throw new IllegalArgumentException(ies[i] + ": " + e.getMessage(), e);
        }
      }
    }
  }
}
