package tocsin.engine;

import java.util.AbstractList;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.IntFunction;

/**
 * An immutable list whose values are made when asked for, so that a million cells need no objects.
 */
final class MappedList<T> extends AbstractList<T> implements RandomAccess {
  private final int size;
  private final IntFunction<T> valueOf;

  MappedList(int size, IntFunction<T> valueOf) {
    this.size = size;
    this.valueOf = valueOf;
  }

  @Override
  public T get(int index) {
    return valueOf.apply(Objects.checkIndex(index, size));
  }

  @Override
  public int size() {
    return size;
  }
}
