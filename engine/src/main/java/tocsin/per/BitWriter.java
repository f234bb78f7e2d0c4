package tocsin.per;

import java.util.Arrays;
import tocsin.engine.Octets;

/** Writes bits, most significant first, into a buffer that grows. */
public final class BitWriter {
  private byte[] bytes = new byte[64];
  private int bit;

  /** Writes one bit. */
  public BitWriter flag(boolean value) {
    return bits(value ? 1 : 0, 1);
  }

  /** Writes the low {@code count} bits of a value, 0 to 32 of them. */
  public BitWriter bits(int value, int count) {
    reserve(5);
    int end = bit + count;
    long window = (value & ((1L << count) - 1)) << (-end & 7);
    for (int octet = (end - 1) >> 3; window != 0; octet--, window >>>= 8) {
      bytes[octet] |= (byte) window;
    }
    bit = end;
    return this;
  }

  /** Writes whole octets at any bit position. */
  public BitWriter octets(Octets value) {
    if ((bit & 7) == 0) {
      reserve(value.length());
      value.copyTo(bytes, bit >> 3);
      bit += value.length() * 8;
    } else {
      for (int i = 0; i < value.length(); i++) {
        bits(value.get(i), 8);
      }
    }
    return this;
  }

  /** Pads with zeros to the next octet boundary. */
  public BitWriter align() {
    bit = (bit + 7) & ~7;
    return this;
  }

  /** Returns what was written, padded with zeros to whole octets. */
  public Octets toOctets() {
    return Octets.of(bytes, 0, (bit + 7) >> 3);
  }

  private void reserve(int octets) {
    int needed = (bit >> 3) + octets + 1;
    if (needed > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(needed, bytes.length * 2));
    }
  }
}
