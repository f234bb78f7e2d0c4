package tocsin.engine.topology;

import java.util.Arrays;
import java.util.List;
import tocsin.engine.GlobalEnbId;
import tocsin.engine.Plmn;
import tocsin.engine.Release;

/** The eNBs of a network, each packed into one long that sorts by PLMN and cell identity. */
public final class EnbColumns {
  private static final List<GlobalEnbId.Kind> KINDS = List.of(GlobalEnbId.Kind.values());
  private static final List<Release> RELEASES = List.of(Release.values());
  private static final int RELEASE_BITS = 4;
  private static final int KIND_BITS = 2;
  private static final int IDENTITY_SHIFT = RELEASE_BITS + KIND_BITS;
  private static final int PLMN_SHIFT = IDENTITY_SHIFT + 28;

  /** From the top: PLMN, lowest cell identity, kind, release. */
  private final long[] packed;

  /** Sorts the first {@code count} results of {@link #pack} and drops the repeats. */
  public EnbColumns(long[] added, int count) {
    long[] sorted = Arrays.copyOf(added, count);
    Arrays.sort(sorted);
    int kept = 0;
    for (long enb : sorted) {
      if (kept == 0 || enb != sorted[kept - 1]) {
        sorted[kept++] = enb;
      }
    }
    packed = Arrays.copyOf(sorted, kept);
    for (int i = 1; i < kept; i++) {
      if (packed[i] >> RELEASE_BITS == packed[i - 1] >> RELEASE_BITS) {
        throw new IllegalArgumentException("eNB " + id(i).id() + " is given two releases");
      }
    }
  }

  public static long pack(GlobalEnbId id, Release release) {
    return key(id.plmn(), id.kind(), id.id()) | RELEASES.indexOf(release);
  }

  private static long key(Plmn plmn, GlobalEnbId.Kind kind, int id) {
    return (long) plmn.octets() << PLMN_SHIFT
        | (long) id << (kind.cellBits() + IDENTITY_SHIFT)
        | (long) KINDS.indexOf(kind) << RELEASE_BITS;
  }

  /** Returns whether one result of {@link #pack} is a later eNB than another, with a like id. */
  public static boolean comesAfterOfSameKind(long enb, long before) {
    long kindMask = ((1 << KIND_BITS) - 1) << RELEASE_BITS;
    return enb >> IDENTITY_SHIFT > before >> IDENTITY_SHIFT && ((enb ^ before) & kindMask) == 0;
  }

  public int count() {
    return packed.length;
  }

  public int indexOfPacked(long enb) {
    return Arrays.binarySearch(packed, enb);
  }

  public int find(Plmn plmn, GlobalEnbId.Kind kind, int id) {
    long key = key(plmn, kind, id);
    int found = Arrays.binarySearch(packed, key);
    int at = found < 0 ? ~found : found;
    return at < packed.length && packed[at] >> RELEASE_BITS == key >> RELEASE_BITS ? at : -1;
  }

  public Plmn plmn(int index) {
    return new Plmn((int) (packed[index] >> PLMN_SHIFT));
  }

  public GlobalEnbId id(int index) {
    GlobalEnbId.Kind kind = KINDS.get((int) (packed[index] >> RELEASE_BITS) & 3);
    int lowestCell = (int) (packed[index] >> IDENTITY_SHIFT) & 0xfffffff;
    return new GlobalEnbId(plmn(index), kind, lowestCell >> kind.cellBits());
  }

  public Release release(int index) {
    return RELEASES.get((int) packed[index] & ((1 << RELEASE_BITS) - 1));
  }
}
