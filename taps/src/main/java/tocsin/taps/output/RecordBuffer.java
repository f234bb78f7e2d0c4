package tocsin.taps.output;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import tocsin.engine.Octets;

/**
 * Collects the records of a file, and writes them in large blocks. Unlike a buffered stream, it
 * takes no lock for each part of a record.
 */
final class RecordBuffer {
  private static final int BLOCK_BYTES = 1 << 18;
  private static final int MAX_DIGITS = 19;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private final OutputStream out;
  private byte[] bytes = new byte[BLOCK_BYTES + (1 << 12)];
  private int size;

  RecordBuffer(OutputStream out) {
    this.out = out;
  }

  RecordBuffer put(byte[] more) {
    return put(more, more.length);
  }

  RecordBuffer put(byte[] more, int length) {
    makeRoom(length);
    System.arraycopy(more, 0, bytes, size, length);
    size += length;
    return this;
  }

  RecordBuffer put(Octets more) {
    makeRoom(more.length());
    more.copyTo(bytes, size);
    size += more.length();
    return this;
  }

  /** Appends eight octets, the highest first. */
  RecordBuffer putLong(long value) {
    makeRoom(Long.BYTES);
    LONGS.set(bytes, size, value);
    size += Long.BYTES;
    return this;
  }

  /** Appends the decimal digits of a number that is not negative. */
  RecordBuffer putDecimal(long value) {
    makeRoom(MAX_DIGITS);
    int digits = 1;
    for (long limit = 10; digits < MAX_DIGITS && value >= limit; limit *= 10) {
      digits++;
    }
    long rest = value;
    for (int i = size + digits - 1; i >= size; i--) {
      long tens = rest / 10;
      bytes[i] = (byte) ('0' + rest - 10 * tens);
      rest = tens;
    }
    size += digits;
    return this;
  }

  /** Writes the blocks that are full. */
  void endRecord() throws IOException {
    if (size >= BLOCK_BYTES) {
      write(size - size % BLOCK_BYTES);
    }
  }

  /** Writes all, and flushes the stream. */
  void flush() throws IOException {
    write(size);
    out.flush();
  }

  private void write(int length) throws IOException {
    out.write(bytes, 0, length);
    size -= length;
    System.arraycopy(bytes, length, bytes, 0, size);
  }

  private void makeRoom(int length) {
    if (length > bytes.length - size) {
      bytes = Arrays.copyOf(bytes, 2 * (size + length));
    }
  }
}
