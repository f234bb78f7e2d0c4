package tocsin.simulator.check.judge;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tocsin.engine.Area;
import tocsin.engine.Plmn;
import tocsin.engine.Tai;

/** The area of a request. What is known of a cell may not tell whether it is inside. */
final class RequestArea {
  static final RequestArea UNKNOWN = new RequestArea(Kind.UNKNOWN, new long[0], false);

  private enum Kind {
    EVERYWHERE,
    CELLS,
    TAIS,
    EMERGENCY_AREAS,
    UNKNOWN
  }

  private final Kind kind;

  /** Sorted. A cell or TAI has its number in the high half, so that its PLMNs lie side by side. */
  private final long[] entries;

  /** Whether an IE that is not understood, such as Warning Area List2, may change the area. */
  private final boolean partial;

  private RequestArea(Kind kind, long[] entries, boolean partial) {
    this.kind = kind;
    this.entries = entries;
    this.partial = partial;
  }

  static RequestArea of(Area area, boolean partial) {
    if (area instanceof Area.Cells list) {
      return listed(Kind.CELLS, list.cells().stream().map(c -> key(c.cell(), c.plmn())), partial);
    } else if (area instanceof Area.Tais list) {
      return listed(Kind.TAIS, list.tais().stream().map(t -> key(t.tac(), t.plmn())), partial);
    } else if (area instanceof Area.EmergencyAreas list) {
      return listed(Kind.EMERGENCY_AREAS, list.ids().stream().map(Long::valueOf), partial);
    }
    return partial ? UNKNOWN : new RequestArea(Kind.EVERYWHERE, new long[0], false);
  }

  boolean isList() {
    return entries.length > 0;
  }

  boolean sameAs(RequestArea other) {
    return kind == other.kind && kind != Kind.UNKNOWN && Arrays.equals(entries, other.entries);
  }

  /** Returns whether a cell is inside for certain. */
  boolean includes(Cell cell) {
    return switch (kind) {
      case EVERYWHERE -> true;
      case CELLS -> cell.plmns.stream().anyMatch(plmn -> has(key(cell.identity, plmn)));
      case TAIS -> includesTaOf(cell);
      case EMERGENCY_AREAS -> cell.emergencyAreas.stream().anyMatch(this::has);
      case UNKNOWN -> false;
    };
  }

  /** Returns whether a cell is outside for certain. */
  boolean excludes(Cell cell) {
    Set<Tai> tais = cell.enb.tais;
    if (partial || includes(cell)) {
      return false;
    } else if (kind == Kind.CELLS) {
      // A shared cell may be named under any network that its eNB serves.
      return tais.isEmpty()
          ? !hasNumber(cell.identity)
          : tais.stream().noneMatch(tai -> has(key(cell.identity, tai.plmn())));
    } else if (kind == Kind.TAIS) {
      Integer tac = cell.tac;
      return tais.isEmpty()
          ? tac != null && !hasNumber(tac)
          : addressedTacs(cell.enb).noneMatch(each -> tac == null || each == tac);
    }
    return false;
  }

  /** Returns whether a response that lists cells under this emergency area has left the area. */
  boolean lacksEmergencyArea(int id) {
    return kind == Kind.EMERGENCY_AREAS && !partial && !has(id);
  }

  /** Notes what follows from a cell's being reported as inside. */
  void learnFrom(Cell cell) {
    if (kind == Kind.TAIS && !partial && cell.tac == null) {
      int[] tacs = addressedTacs(cell.enb).distinct().toArray();
      cell.tac = tacs.length == 1 ? Integer.valueOf(tacs[0]) : null;
    } else if (kind == Kind.EMERGENCY_AREAS && !partial && entries.length == 1) {
      cell.emergencyAreas.add((int) entries[0]);
    }
  }

  private boolean includesTaOf(Cell cell) {
    Integer tac = cell.tac;
    if (tac != null) {
      return cell.plmns.stream().anyMatch(plmn -> has(key(tac, plmn)));
    }
    Set<Tai> tais = cell.enb.tais;
    return !tais.isEmpty() && tais.stream().allMatch(tai -> has(key(tai.tac(), tai.plmn())));
  }

  private IntStream addressedTacs(Enb enb) {
    return enb.tais.stream().filter(tai -> has(key(tai.tac(), tai.plmn()))).mapToInt(Tai::tac);
  }

  private boolean has(long entry) {
    return Arrays.binarySearch(entries, entry) >= 0;
  }

  private boolean hasNumber(int number) {
    int found = Arrays.binarySearch(entries, (long) number << Integer.SIZE);
    int next = found >= 0 ? found : -found - 1;
    return next < entries.length && entries[next] >> Integer.SIZE == number;
  }

  private static RequestArea listed(Kind kind, Stream<Long> entries, boolean partial) {
    return new RequestArea(kind, entries.mapToLong(Long::longValue).sorted().toArray(), partial);
  }

  private static long key(int number, Plmn plmn) {
    return (long) number << Integer.SIZE | plmn.octets();
  }
}
