package tocsin.engine;

/**
 * The transmissions of several cells that differ in nothing but the cell: each sends the same
 * segment of the same broadcast in the same subframe, and accepted the warning at the same time.
 *
 * <p>A tap gets a reused flyweight, which is valid only during the call.
 */
public interface TransmissionRun {
  /** Returns the number of cells, which is 1 or more. */
  int size();

  /**
   * Returns where the run begins. A shard keeps its cells in one order for good, numbered from 0,
   * and a run is a stretch of that order. So a tap can remember which places it cares for.
   */
  int firstPlace();

  /** Returns the index in its {@link Network} of the cell at a position, from 0. */
  int cellIndex(int position);

  /**
   * Returns the transmission of the cell at a position. It is valid until the next is asked for.
   */
  Transmission get(int position);

  /** Gives each transmission to {@link Tap#onTransmission}, even if the tap throws for some. */
  void sendEachTo(Tap tap);
}
