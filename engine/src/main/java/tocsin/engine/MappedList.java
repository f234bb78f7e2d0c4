package tocsin.engine;

import java.util.AbstractList;
import java.util.RandomAccess;
import java.util.function.IntFunction;

/** Numbers seen as an immutable list of values, so that a million cells need no objects. */
final class MappedList<T> extends AbstractList<T> implements RandomAccess {
  private final int[] numbers;
  private final IntFunction<T> valueOf;

  MappedList(int[] numbers, IntFunction<T> valueOf) {
    this.numbers = numbers;
    this.valueOf = valueOf;
  }

  @Override
  public T get(int index) {
    return valueOf.apply(numbers[index]);
  }

  @Override
  public int size() {
    return numbers.length;
  }
}
