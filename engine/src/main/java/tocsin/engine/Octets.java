package tocsin.engine;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** An immutable string of octets, safe to share between threads and to keep. */
public final class Octets {
  private final byte[] bytes;
  private int hash;

  private Octets(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Returns a copy of the array. */
  public static Octets of(byte[] bytes) {
    return new Octets(bytes.clone());
  }

  /** Returns a copy of the array from {@code from} up to, but without, {@code to}. */
  public static Octets of(byte[] bytes, int from, int to) {
    return new Octets(Arrays.copyOfRange(bytes, from, to));
  }

  /**
   * Parses pairs of hexadecimal digits.
   *
   * @throws IllegalArgumentException if the text is anything else
   */
  public static Octets fromHex(String hex) {
    return new Octets(HexFormat.of().parseHex(hex));
  }

  /** Returns the number of octets. */
  public int length() {
    return bytes.length;
  }

  /** Returns one octet, as 0 to 255. */
  public int get(int index) {
    return bytes[index] & 0xff;
  }

  /** Returns the octets from {@code from} up to, but without, {@code to}. */
  public Octets slice(int from, int to) {
    return of(bytes, from, to);
  }

  /** Copies all octets into {@code target}, without allocating. */
  public void copyTo(byte[] target, int offset) {
    System.arraycopy(bytes, 0, target, offset, bytes.length);
  }

  /** Returns a new array with the octets. */
  public byte[] toByteArray() {
    return bytes.clone();
  }

  /** Returns a read-only view. */
  public ByteBuffer asByteBuffer() {
    return ByteBuffer.wrap(bytes).asReadOnlyBuffer();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Octets that && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    int known = hash;
    if (known == 0) {
      known = Arrays.hashCode(bytes);
      hash = known;
    }
    return known;
  }

  /** Returns the octets in lower-case hexadecimal. */
  @Override
  public String toString() {
    return HexFormat.of().formatHex(bytes);
  }
}
