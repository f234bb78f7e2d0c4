package tocsin.load;

import java.util.ArrayDeque;
import java.util.Arrays;
import tocsin.s1ap.S1apMessage;
import tocsin.s1ap.S1apMessage.AboutWarning;

/**
 * The requests on one association: how far the eNB is behind, and enough of the past to tell a late
 * answer from a second one.
 */
final class Ledger {
  /** The most that an eNB may be behind. Well below 65,536, so that open serials differ. */
  static final int MAX_WINDOW = 16_384;

  private static final int REMEMBERED_ANSWERS = 32;

  private record Overdue(long key, long number) {}

  private final ArrayDeque<Overdue> overdue = new ArrayDeque<>(0);
  private final long[] answered = new long[REMEMBERED_ANSWERS];
  private int nextAnswered;
  private long sent;
  private int open;

  /** The last request that was answered. SCTP keeps order, so all before it have been read. */
  private long confirmed;

  Ledger() {
    Arrays.fill(answered, -1);
  }

  /**
   * Returns whether another request may be sent. One that has timed out may still lie in a buffer,
   * so it takes room. An eNB with nothing open always gets one, or it could never recover.
   */
  boolean hasRoom(int window) {
    return sent - confirmed < window || open == 0;
  }

  boolean hasOpen() {
    return open > 0;
  }

  /** Returns the number of a new request. */
  long send() {
    open++;
    return ++sent;
  }

  void answer(AboutWarning request, long number) {
    open--;
    confirm(key(request), number);
  }

  void timeOut(AboutWarning request, long number, int window) {
    open--;
    overdue.add(new Overdue(key(request), number));
    while (overdue.size() > (overdue.element().number < confirmed ? window : 2 * MAX_WINDOW)) {
      overdue.remove();
    }
  }

  /** Returns whether a response is the first to a request that has timed out, and notes it. */
  boolean takeLate(AboutWarning response) {
    long key = key(response);
    for (var each = overdue.iterator(); each.hasNext(); ) {
      Overdue request = each.next();
      if (request.key == key) {
        each.remove();
        confirm(key, request.number);
        return true;
      }
    }
    return false;
  }

  boolean wasAnswered(AboutWarning response) {
    long key = key(response);
    return Arrays.stream(answered).anyMatch(each -> each == key);
  }

  private void confirm(long key, long number) {
    confirmed = Math.max(confirmed, number);
    answered[nextAnswered] = key;
    nextAnswered = (nextAnswered + 1) % REMEMBERED_ANSWERS;
  }

  private static long key(AboutWarning message) {
    boolean kill =
        message instanceof S1apMessage.KillRequest || message instanceof S1apMessage.KillResponse;
    return (kill ? 1L << 32 : 0) | (long) message.messageId() << 16 | message.serial();
  }
}
