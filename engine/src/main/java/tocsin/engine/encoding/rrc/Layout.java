package tocsin.engine.encoding.rrc;

import java.util.Arrays;
import tocsin.engine.encoding.bits.BitReader;
import tocsin.engine.encoding.bits.DecodeException;

/** How much room a type takes in unaligned PER (X.691): enough to step over a value unread. */
interface Layout {
  /** Moves past one value. */
  void skip(BitReader in) throws DecodeException;

  /** A field of a SEQUENCE that has a presence bit, being OPTIONAL or having a DEFAULT. */
  record OptionalField(Layout layout) implements Layout {
    @Override
    public void skip(BitReader in) throws DecodeException {
      layout.skip(in);
    }
  }

  /** Fields of fixed size that follow each other, each given by its number of bits. */
  static Layout bits(int... widths) {
    int total = Arrays.stream(widths).sum();
    return in -> {
      in.require(total);
      in.take(total);
    };
  }

  static Layout optional(Layout layout) {
    return new OptionalField(layout);
  }

  /** X.691 19.2: the presence bits come before all fields. */
  static Layout sequence(Layout... fields) {
    return in -> {
      boolean[] present = new boolean[fields.length];
      for (int i = 0; i < fields.length; i++) {
        present[i] = !(fields[i] instanceof OptionalField) || in.flag();
      }
      for (int i = 0; i < fields.length; i++) {
        if (present[i]) {
          fields[i].skip(in);
        }
      }
    };
  }

  /**
   * A SEQUENCE that later releases may add to. Their additions carry their lengths (X.691 19.7).
   */
  static Layout extensible(Layout... rootFields) {
    Layout root = sequence(rootFields);
    return in -> {
      boolean extended = in.flag();
      root.skip(in);
      if (extended) {
        Uper.additions(in);
      }
    };
  }

  static Layout list(int min, int max, Layout item) {
    return in -> {
      for (int left = Uper.number(in, "The length of a list", min, max); left > 0; left--) {
        item.skip(in);
      }
    };
  }

  static Layout choice(Layout... alternatives) {
    return in -> alternatives[Uper.number(in, "A choice", 0, alternatives.length - 1)].skip(in);
  }
}
