package tocsin.engine;

import java.util.Arrays;

/**
 * A queue of cells that repeat one text on the same slots, in the order of their turns.
 *
 * <p>A seat is two longs: the cell's {@linkplain CellTable#names names}, and its turn. A turn is
 * the low half of the time when the next broadcast is due, and that broadcast's number.
 *
 * <p>The seats are a gap buffer. Those in {@code [head, end)} have yet to be served in this round,
 * and those in {@code [0, tail)} wait for the next. While no cell joins or leaves there is no gap,
 * so going to the back of the queue rewrites the cache line that has just been read.
 */
final class Rota {
  /** Keeps the seats few enough to copy between two subframes. */
  private static final int MAX_SEATS = 4096;

  /** Bounds the work of joining. A cell that is refused falls later in its slot another time. */
  private static final int MAX_OVERTAKEN = 32;

  private static final int SEAT = 2;
  private static final int LINE = 8;
  private static final int TOUCHED_LINES = 4;

  private final int id;
  private final Plan plan;
  private long[] seats = new long[4 * SEAT];
  private int head;
  private int tail;
  private int end;
  private int vacated;
  private int servedWords;

  Rota(int id, Plan plan) {
    this.id = id;
    this.plan = plan;
  }

  static long turn(long dueMs, int broadcast) {
    return dueMs << 32 | broadcast;
  }

  static int broadcast(long turn) {
    return (int) turn;
  }

  /** Returns how long a turn has been due at a time: negative if it is yet to come. */
  static int lateMs(long turn, long timeMs) {
    return (int) timeMs - (int) (turn >> 32);
  }

  int id() {
    return id;
  }

  Plan plan() {
    return plan;
  }

  int size() {
    return (end - head + tail) / SEAT;
  }

  int capacity() {
    return seats.length / SEAT;
  }

  boolean isFull() {
    return size() == MAX_SEATS;
  }

  /** Counts the seats whose cells have left. */
  void addVacated(int change) {
    vacated += change;
  }

  boolean hasVacated() {
    return vacated > 0;
  }

  long names(int i) {
    return seats[at(i)];
  }

  long turn(int i) {
    return seats[at(i) + 1];
  }

  /**
   * Seats a cell behind all that are due by {@code rankMs}. It fails if that is far from the back,
   * or at the very front, for which the rota's timer is set.
   */
  boolean join(long names, long turn, long rankMs) {
    int size = size();
    int place = size;
    while (place > 0 && lateMs(turn(place - 1), rankMs) < 0) {
      if (--place == 0 || size - place > MAX_OVERTAKEN) {
        return false;
      }
    }
    if (tail == head) {
      openGap();
    }
    for (int i = size; i > place; i--) {
      set(at(i), names(i - 1), turn(i - 1));
    }
    set(at(place), names, turn);
    tail += SEAT;
    beginRoundIfDue();
    return true;
  }

  private void set(int at, long names, long turn) {
    seats[at] = names;
    seats[at + 1] = turn;
  }

  void removeFirst() {
    head += SEAT;
    beginRoundIfDue();
  }

  /**
   * Sends the last segment from each cell at the front that has come to it, and moves the cell to
   * the back.
   *
   * @return whether it stopped early, at a cell that has left or has only one more broadcast to
   *     make
   */
  boolean serve(long nowMs, Air air, Vacated left) {
    air.beginText(plan, plan.lastSegment());
    servedWords = 0;
    do {
      serveRun(nowMs, air, left);
    } while (beginRoundIfDue());
    return lateMs(seats[head + 1], nowMs) >= plan.lastSegmentAfterMs();
  }

  private void serveRun(long nowMs, Air air, Vacated left) {
    long[] words = seats;
    int from = head;
    int gap = head - tail;
    int lastSegmentMs = plan.lastSegmentAfterMs();
    long step = turn(plan.periodMs(), 1);
    int leavingBroadcast = plan.lastBroadcast() - 1;
    for (; from < end; from += SEAT) {
      long names = words[from];
      long turn = words[from + 1];
      int lateMs = lateMs(turn, nowMs);
      if (lateMs < lastSegmentMs
          || broadcast(turn) == leavingBroadcast
          || (vacated > 0 && left.has(names))) {
        break;
      }
      air.transmit(names, broadcast(turn), plan.acceptedMs(nowMs - lateMs, broadcast(turn)));
      words[from - gap] = names;
      words[from - gap + 1] = turn + step;
    }
    servedWords += from - head;
    head = from;
    tail = from - gap;
  }

  /** Sends one segment from the cell in a seat. */
  void send(int i, int segment, long nowMs, Air air) {
    int broadcast = broadcast(turn(i));
    air.beginText(plan, segment);
    air.transmit(names(i), broadcast, plan.acceptedMs(nowMs - lateMs(turn(i), nowMs), broadcast));
  }

  /**
   * Reads the first lines of the seats that the next slot will probably serve, and the last. The
   * processor fetches a longer run by itself. See {@link Prefetch}.
   */
  long touch() {
    int last = Math.min(head + servedWords + SEAT, end - 1);
    long touched = seats[last];
    for (int line = 0; line < TOUCHED_LINES; line++) {
      touched += seats[Math.min(head + line * LINE, last)];
    }
    return touched;
  }

  private int at(int i) {
    int at = head + i * SEAT;
    return at < end ? at : at - end;
  }

  private boolean beginRoundIfDue() {
    if (head < end) {
      return false;
    }
    end = tail;
    head = 0;
    tail = 0;
    if (end < seats.length / 2 - LINE) {
      seats = Arrays.copyOf(seats, roomFor(end));
    }
    return true;
  }

  private void openGap() {
    if (end == seats.length) {
      seats = Arrays.copyOf(seats, roomFor(end));
    }
    int gap = seats.length - end;
    System.arraycopy(seats, head, seats, head + gap, end - head);
    head += gap;
    end += gap;
  }

  private static int roomFor(int words) {
    int count = words / SEAT;
    return Math.min(count + count / 8 + 4, MAX_SEATS) * SEAT;
  }
}
