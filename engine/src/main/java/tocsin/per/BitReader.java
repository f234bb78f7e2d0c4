package tocsin.per;

import tocsin.engine.Octets;

/** Reads bits, most significant first. Every read is checked against the end before it is made. */
public final class BitReader {
  private final Octets source;
  private long endBit;
  private long bit;

  /** Reads all of {@code source}. */
  public BitReader(Octets source) {
    this.source = source;
    this.endBit = source.length() * 8L;
  }

  /** Reads one bit. */
  public boolean flag() throws DecodeException {
    return bits(1) != 0;
  }

  /** Reads 0 to 32 bits as an unsigned number; 32 fill the sign bit too. */
  public int bits(int count) throws DecodeException {
    require(count);
    if (count == 8 && (bit & 7) == 0) {
      bit += 8;
      return source.get((int) (bit >> 3) - 1);
    }
    long end = bit + count;
    int octet = (int) (bit >> 3);
    int last = (int) ((end - 1) >> 3);
    long window = count == 0 ? 0 : source.get(last);
    if (last == octet + 1) {
      window |= source.get(octet) << 8;
    } else {
      for (; octet < last; octet++) {
        window |= (long) source.get(octet) << (8 * (last - octet));
      }
    }
    bit = end;
    return (int) (window >>> (-end & 7) & ((1L << count) - 1));
  }

  /** Reads whole octets from any bit position. */
  public Octets octets(int count) throws DecodeException {
    require(count * 8L);
    if ((bit & 7) == 0) {
      int from = (int) (bit >> 3);
      bit += count * 8L;
      return source.slice(from, from + count);
    }
    byte[] bytes = new byte[count];
    for (int i = 0; i < count; i++) {
      bytes[i] = (byte) bits(8);
    }
    return Octets.of(bytes);
  }

  /** Skips {@code count} octets and returns a reader of just those, without copying them. */
  public BitReader nested(int count) throws DecodeException {
    long outerEndBit = enter(count);
    BitReader nested = new BitReader(source);
    nested.bit = bit;
    nested.endBit = endBit;
    leave(outerEndBit);
    return nested;
  }

  /** Lets reads go only {@code count} octets further. Returns what {@link #leave} takes. */
  public long enter(int count) throws DecodeException {
    require(count * 8L);
    long outerEndBit = endBit;
    endBit = bit + count * 8L;
    return outerEndBit;
  }

  /** Skips what is left of the octets that {@link #enter} named, and goes on behind them. */
  public void leave(long outerEndBit) {
    bit = endBit;
    endBit = outerEndBit;
  }

  /** Skips to the next octet boundary. */
  public void align() {
    bit = Math.min(endBit, (bit + 7) & ~7L);
  }

  /** Returns the position, in bits, at which reads must stop. */
  public long endBit() {
    return endBit;
  }

  /** Returns how many bits are left. */
  public long remainingBits() {
    return endBit - bit;
  }

  /** Fails unless that many bits are left. Call it before allocating for a claimed length. */
  public void require(long bits) throws DecodeException {
    if (bits < 0 || bits > endBit - bit) {
      throw cutShort(bits);
    }
  }

  private DecodeException cutShort(long bits) {
    return new DecodeException(
        "cut short at octet "
            + (bit >> 3)
            + ": "
            + bits
            + " bits are needed and "
            + (endBit - bit)
            + " are left");
  }
}
