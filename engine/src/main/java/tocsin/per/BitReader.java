package tocsin.per;

import tocsin.engine.Octets;

/** Reads bits, most significant first. Every read is checked against the end before it is made. */
public final class BitReader {
  private final Octets source;
  private final long endBit;
  private long bit;

  /** Reads all of {@code source}. */
  public BitReader(Octets source) {
    this(source, 0, source.length() * 8L);
  }

  private BitReader(Octets source, long bit, long endBit) {
    this.source = source;
    this.bit = bit;
    this.endBit = endBit;
  }

  /** Reads one bit. */
  public boolean flag() throws DecodeException {
    return bits(1) != 0;
  }

  /** Reads 0 to 32 bits as an unsigned number; 32 fill the sign bit too. */
  public int bits(int count) throws DecodeException {
    require(count);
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
    require(count * 8L);
    BitReader nested = new BitReader(source, bit, bit + count * 8L);
    bit = nested.endBit;
    return nested;
  }

  /** Skips to the next octet boundary. */
  public void align() {
    bit = Math.min(endBit, (bit + 7) & ~7L);
  }

  /** Returns how many bits are left. */
  public long remainingBits() {
    return endBit - bit;
  }

  /** Fails unless that many bits are left. Call it before allocating for a claimed length. */
  public void require(long bits) throws DecodeException {
    if (bits < 0 || bits > endBit - bit) {
      throw new DecodeException(
          "cut short at octet "
              + (bit >> 3)
              + ": "
              + bits
              + " bits are needed and "
              + (endBit - bit)
              + " are left");
    }
  }
}
