package tocsin.frontend.sctp.usrsctp;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import tocsin.frontend.sctp.stack.SctpTimers;

/**
 * Lifts the limit of 40,000 associations that is compiled into usrsctp.
 *
 * <p>The library keeps a count for that check alone, so we clear it before each new association.
 * The count's place in {@code system_base_info} depends on the platform, so we watch which word a
 * connect raises. A process that stays well below the limit does none of this, and if the word is
 * not found the limit stands.
 */
final class AssociationLimit {
  static final int BUILT_IN = 40_000;

  private static final int NEAR = 32_000;

  /** The counts lie within these first words of the structure, that of associations foremost. */
  private static final int WORDS = 160;

  /** A token that stands for no path, so that the probe's packets go nowhere. */
  private static final long NOWHERE = -1;

  private final NativeLibrary library;
  private boolean searched;
  private @Nullable Pointer count;

  AssociationLimit(NativeLibrary library) {
    this.library = library;
  }

  /** Call this before anything that may make an association. */
  void makeRoom(int associations) {
    if (!searched && associations >= NEAR) {
      searched = true;
      count = findCount();
    }
    if (count != null) {
      count.setInt(0, 0);
    }
  }

  /** Tells whether the limit stands, and allows no more associations. */
  boolean isReached(int associations) {
    return count == null && associations >= BUILT_IN;
  }

  private @Nullable Pointer findCount() {
    try {
      Pointer info = library.getGlobalVariableAddress("system_base_info");
      Usrsctp.registerAddress(NOWHERE);
      UsrsctpSocket probe = UsrsctpSocket.open(SctpTimers.DEFAULT);
      try {
        int port = 1;
        while (!probe.bind(NOWHERE, port)) {
          port++; // A listener has that one.
        }
        int[] before = info.getIntArray(0, WORDS);
        probe.connect(NOWHERE, 1);
        int[] after = info.getIntArray(0, WORDS);
        for (int i = 0; i < WORDS; i++) {
          if (after[i] == before[i] + 1 && after[i] > NEAR / 2 && after[i] <= BUILT_IN) {
            return info.share(4L * i);
          }
        }
        return null;
      } finally {
        probe.close();
      }
    } catch (UnsatisfiedLinkError | IOException anotherBuild) {
      return null;
    }
  }
}
