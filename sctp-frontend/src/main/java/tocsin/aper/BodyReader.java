package tocsin.aper;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tocsin.engine.Release;
import tocsin.per.DecodeException;

/** Reads the IEs of one message against its table, and then judges them by clause 10. */
final class BodyReader {
  private final PerReader in;
  private final MessageTable<?> table;
  private final Release release;
  private final Values values;
  private long seenRows;
  private int lastRow = -1;
  private @Nullable String misconstruction;

  BodyReader(PerReader in, MessageTable<?> table, Release release) {
    this.in = in;
    this.table = table;
    this.release = release;
    this.values = table.newValues();
  }

  /** Reads the whole body first, as a transfer syntax error outranks every other fault. */
  void read() throws DecodeException {
    boolean additions = in.flag();
    boolean extensions = table.hasExtensionContainer() && in.flag();
    for (int left = in.integer(0, 0xffff); left > 0; left--) {
      readField(false);
    }
    for (int left = extensions ? in.integer(1, 0xffff) : 0; left > 0; left--) {
      readField(true);
    }
    in.endSequence(additions, false);
    in.requireEnd();
  }

  private void readField(boolean extension) throws DecodeException {
    int fieldHeader = in.fieldHeader();
    int id = fieldHeader >> 2;
    Criticality criticality = Criticality.of(fieldHeader & 3);
    int row = table.find(id, extension, release);
    if (row < 0) {
      in.skipOpen();
      in.noteNotUnderstood(id, criticality);
      return;
    }
    Ie<?> ie = table.row(row).ie();
    checkPlace(row, ie);
    try {
      values.set(row, in.open(ie.type()));
    } catch (NotUnderstoodException e) {
      in.noteNotUnderstood(id, criticality);
    } catch (DecodeException e) {
      throw new DecodeException(ie + ": " + e.getMessage());
    }
  }

  // TS 36.413 10.3.6: only the IEs that the receiver knows count for order.
  private void checkPlace(int row, Ie<?> ie) {
    if (misconstruction == null) {
      if ((seenRows & 1L << row) != 0) {
        misconstruction = ie + " is repeated";
      } else if (row < lastRow && !in.lenient()) {
        misconstruction = ie + " must come before " + table.row(lastRow).ie();
      }
    }
    seenRows |= 1L << row;
    lastRow = row;
  }

  /** Returns the values, unless the message has an abstract syntax error that ends it. */
  Values judge(Header header, boolean answerable) throws Fault {
    if (misconstruction != null) {
      String text = table.name() + ": " + misconstruction;
      throw new Fault(Fault.Kind.FALSELY_CONSTRUCTED, text, header, List.of(), values, answerable);
    }
    if (in.notUnderstood().isEmpty() && !anyMissing()) {
      return values;
    }
    List<IeFault> faults = new ArrayList<>(in.notUnderstood());
    faults.removeIf(ie -> ie.criticality() == Criticality.IGNORE);
    List<Object> words = new ArrayList<>(faults);
    for (int row = 0; row < table.rowCount(); row++) {
      Ie<?> ie = table.row(row).ie();
      IeFault unread = new IeFault(Criticality.REJECT, ie.id(), IeFault.TypeOfError.NOT_UNDERSTOOD);
      if (missing(row) && !faults.contains(unread)) {
        faults.add(new IeFault(Criticality.REJECT, ie.id(), IeFault.TypeOfError.MISSING));
        words.add(ie + " is missing");
      }
    }
    if (faults.stream().anyMatch(ie -> ie.criticality() == Criticality.REJECT)) {
      String text = table.name() + ": " + Names.few(words);
      throw new Fault(Fault.Kind.REJECTED_IES, text, header, faults, values, answerable);
    }
    return values;
  }

  private boolean anyMissing() {
    for (int row = 0; row < table.rowCount(); row++) {
      if (missing(row)) {
        return true;
      }
    }
    return false;
  }

  // TS 36.413 10.3.5: a missing IE counts by the criticality in the receiver's table.
  private boolean missing(int index) {
    Row row = table.row(index);
    return values.at(index) == null && row.mandatory() && row.criticality() == Criticality.REJECT;
  }
}
