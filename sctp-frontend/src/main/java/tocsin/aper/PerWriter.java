package tocsin.aper;

import tocsin.engine.Octets;
import tocsin.per.BitWriter;

/** Writes aligned PER. A value out of range throws {@link IllegalArgumentException}. */
public final class PerWriter {
  static final int BLOCK_OCTETS = 16_384;

  private final BitWriter bits = new BitWriter();

  PerWriter() {}

  /** Writes one bit. */
  public PerWriter flag(boolean value) {
    bits.flag(value);
    return this;
  }

  /** Writes bits where the writer stands. */
  public PerWriter bits(int value, int count) {
    bits.bits(value, count);
    return this;
  }

  /** Writes a whole number with both bounds, up to 32 bits apart (X.691 11.5). */
  public PerWriter integer(long value, long min, long max) {
    if (value < min || value > max) {
      throw new IllegalArgumentException(value + " is outside the range " + min + " to " + max);
    }
    long span = max - min;
    int width = width(span);
    if (span > 0xffff) {
      int octets = Math.max(1, (width(value - min) + 7) / 8);
      integer(octets, 1, (width + 7) / 8);
      width = 8 * octets;
      bits.align();
    } else if (span >= 0xff) {
      width = span == 0xff ? 8 : 16;
      bits.align();
    }
    return bits((int) (value - min), width);
  }

  /** Writes a string of a fixed size, which is aligned if it exceeds 16 bits (X.691 16.9). */
  public PerWriter bitString(int value, int count) {
    if (value >>> count != 0) {
      throw new IllegalArgumentException(value + " does not fit in " + count + " bits");
    }
    if (count > 16) {
      bits.align();
    }
    return bits(value, count);
  }

  /** Writes whole octets from the next octet boundary. */
  public PerWriter octets(Octets value) {
    bits.align().octets(value);
    return this;
  }

  /** Writes the index of an extensible CHOICE or ENUMERATED; one past the root is an extension. */
  public PerWriter choice(int index, int rootSize) {
    return index < rootSize
        ? flag(false).integer(index, 0, rootSize - 1)
        : flag(true).flag(false).integer(index - rootSize, 0, 63);
  }

  /** Starts a SEQUENCE whose only optional part is iE-Extensions, which we never send. */
  public PerWriter beginSequence() {
    return bits(0, 2);
  }

  /** Writes a value of any type. */
  public <T> PerWriter value(Type<T> type, T value) {
    type.write(this, value);
    return this;
  }

  /** Writes a value wrapped with its length (X.691 11.2). */
  public <T> PerWriter open(Type<T> type, T value) {
    int start = beginOpen();
    return value(type, value).endOpen(start);
  }

  /** Leaves one octet for the length of an open type, and returns where its value starts. */
  int beginOpen() {
    return bits.align().bits(0, 8).octetCount();
  }

  /** Fills in the length. A value that needs a longer one is written again behind it. */
  PerWriter endOpen(int start) {
    int length = bits.align().octetCount() - start;
    if (length < 0x80) {
      bits.setOctet(start - 1, length);
      return this;
    }
    return counted(bits.takeFrom(start - 1).slice(1, length + 1));
  }

  /** Writes an IE: its id, its criticality and its wrapped value. */
  public <T> PerWriter field(int id, Criticality criticality, Type<T> type, T value) {
    // The id, the criticality with its padding, and the place for the length, in one step.
    int start = bits.align().bits(id << 16 | criticality.number() << 14, 32).octetCount();
    type.write(this, value);
    return endOpen(start);
  }

  /** X.691 11.9.3: fragments of 1 to 4 blocks, then the rest, even if that is nothing. */
  PerWriter counted(Octets value) {
    bits.align();
    int from = 0;
    while (value.length() - from >= BLOCK_OCTETS) {
      int blocks = Math.min(4, (value.length() - from) / BLOCK_OCTETS);
      bits.bits(0xc0 | blocks, 8).octets(value.slice(from, from + blocks * BLOCK_OCTETS));
      from += blocks * BLOCK_OCTETS;
    }
    int rest = value.length() - from;
    if (rest < 0x80) {
      bits.bits(rest, 8);
    } else {
      bits.bits(0x8000 | rest, 16);
    }
    return octets(from == 0 ? value : value.slice(from, value.length()));
  }

  Octets toOctets() {
    return bits.toOctets();
  }

  static int width(long span) {
    return Long.SIZE - Long.numberOfLeadingZeros(span);
  }
}
