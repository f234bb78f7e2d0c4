package tocsin.bench.firing;

import java.util.Locale;

/** What the cells of a benchmark are asked to send. Every cell has a random frame offset. */
public enum Workload {
  /** Each cell has a start time of its own within a minute, and a period of 1 to 60 s. */
  SCATTERED(4000),
  /** One warning in every cell, every 2 s. */
  NATIONAL(2000),
  /** Eight concurrent warnings of three segments in every cell, each every 4 s. */
  BUSY(4000);

  private final int sliceMs;

  Workload(int sliceMs) {
    this.sliceMs = sliceMs;
  }

  /** Returns the name for tables. */
  public String label() {
    return name().charAt(0) + name().substring(1).toLowerCase(Locale.ROOT);
  }

  /** Returns how much time one benchmark call covers: whole periods, where load comes in waves. */
  int sliceMs() {
    return sliceMs;
  }
}
