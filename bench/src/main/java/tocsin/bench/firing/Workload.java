package tocsin.bench.firing;

/** What the cells of a benchmark are asked to send. Every cell has a random frame offset. */
public enum Workload {
  /** Each cell has a start time of its own within a minute, and a period of 1 to 60 s. */
  SCATTERED("Scattered", 4000, 60_000),
  /** One warning in every cell, every 2 s. */
  NATIONAL("National", 2000, 0),
  /** The same, but each cell takes it at a time of its own within a second, as over live S1. */
  NATIONAL_STAGGERED("National, staggered", 2000, 1000),
  /** Eight concurrent warnings of three segments in every cell, each every 4 s. */
  BUSY("Busy", 4000, 0),
  /** The same, but each cell takes them at a time of its own within a second. */
  BUSY_STAGGERED("Busy, staggered", 4000, 1000);

  private final String label;
  private final int sliceMs;
  private final int startsWithinMs;

  Workload(String label, int sliceMs, int startsWithinMs) {
    this.label = label;
    this.sliceMs = sliceMs;
    this.startsWithinMs = startsWithinMs;
  }

  /** Returns the name for tables. */
  public String label() {
    return label;
  }

  /** Returns how much time one benchmark call covers: whole periods, where load comes in waves. */
  int sliceMs() {
    return sliceMs;
  }

  /** Returns the span of the cells' start times: 0 if they all start together. */
  int startsWithinMs() {
    return startsWithinMs;
  }

  boolean isBusy() {
    return this == BUSY || this == BUSY_STAGGERED;
  }
}
