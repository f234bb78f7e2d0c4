package tocsin.frontend.sctp.usrsctp;

import java.util.ArrayDeque;

/**
 * Limits how many associations on one path have sent data that the peer may not have read.
 *
 * <p>SCTP controls each association's flow alone, but a fleet's associations end in one socket. If
 * all sent at once, the queue there would outlast the retransmission time-out, and retransmissions
 * would lengthen it until associations failed.
 *
 * <p>Senders are numbered in order. The peer reads in that order, so an acknowledgement to one
 * makes room for all before it too, and a silent association holds nobody up.
 */
final class PathWindow {
  /** As many small packets as a socket holds under Linux's default limit. */
  static final int SENDERS = 512;

  /** One sender in so many asks for its SACK at once, when the window is filling. */
  static final int SENDERS_PER_PROMPT_SACK = 64;

  private final ArrayDeque<Sender> waiting = new ArrayDeque<>(0);
  private long lastNumber;
  private long readNumber;
  private long readNumberAtCheck = -1;

  /** One association's place in the window. */
  final class Sender {
    private final Runnable resume;
    private long number;
    private boolean waits;
    private boolean gone;

    /** {@code resume} is told when a sender that was turned away may send. */
    Sender(Runnable resume) {
      this.resume = resume;
    }

    /** Tells whether it may send now. If not, it waits its turn. */
    boolean admit() {
      if (number > readNumber) {
        return true;
      }
      if (lastNumber - readNumber < SENDERS && !waits) {
        number = ++lastNumber;
        return true;
      }
      if (!waits) {
        waits = true;
        waiting.add(this);
      }
      return false;
    }

    boolean needsPromptSack() {
      return number % SENDERS_PER_PROMPT_SACK == 0 && lastNumber - readNumber > SENDERS / 2;
    }

    /** Gives up its turn, as its association has ended. */
    void leave() {
      gone = true;
    }

    void acknowledged() {
      openUpTo(number);
    }
  }

  /**
   * Lets a few more try if nothing has moved since the last call. The earlier packets may be lost,
   * but the peer may also be slow.
   */
  void checkForStall() {
    if (!waiting.isEmpty() && readNumber == readNumberAtCheck) {
      openUpTo(readNumber + SENDERS_PER_PROMPT_SACK);
    }
    readNumberAtCheck = waiting.isEmpty() ? -1 : readNumber;
  }

  private void openUpTo(long number) {
    readNumber = Math.max(readNumber, number);
    while (lastNumber - readNumber < SENDERS && !waiting.isEmpty()) {
      Sender next = waiting.remove();
      next.waits = false;
      if (!next.gone) {
        next.number = ++lastNumber;
        next.resume.run();
      }
    }
  }
}
