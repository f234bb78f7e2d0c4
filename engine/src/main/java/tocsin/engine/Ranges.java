package tocsin.engine;

import java.util.Arrays;
import java.util.stream.Collectors;

/** Argument checks whose messages name the setting, the value and what is allowed. */
final class Ranges {
  private Ranges() {}

  static void check(String name, long value, long min, long max) {
    if (value < min || value > max) {
      throw new IllegalArgumentException(
          name + " is " + value + "; it must be " + min + " to " + max);
    }
  }

  static void checkOneOf(String name, int value, int... allowed) {
    for (int candidate : allowed) {
      if (candidate == value) {
        return;
      }
    }
    String list =
        Arrays.stream(allowed).mapToObj(Integer::toString).collect(Collectors.joining(", "));
    throw new IllegalArgumentException(name + " is " + value + "; it must be one of " + list);
  }
}
