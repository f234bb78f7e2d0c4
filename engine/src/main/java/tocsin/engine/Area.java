package tocsin.engine;

import java.util.List;

/** The cells that a request addresses: the Warning Area List of TS 36.413 9.2.1.46, or none. */
public sealed interface Area {
  /** Returns the area of a request without a list. */
  static Area everywhere() {
    return new Everywhere();
  }

  /** Every cell. */
  record Everywhere() implements Area {}

  /**
   * Single cells.
   *
   * @param cells in any order, and maybe repeated
   */
  record Cells(List<Ecgi> cells) implements Area {
    /** Copies the list. */
    public Cells {
      cells = List.copyOf(cells);
    }
  }

  /**
   * The cells of some tracking areas.
   *
   * @param tais in any order, and maybe repeated
   */
  record Tais(List<Tai> tais) implements Area {
    /** Copies the list. */
    public Tais {
      tais = List.copyOf(tais);
    }
  }

  /**
   * The cells of some emergency areas.
   *
   * @param ids 24-bit ids in any order, and maybe repeated
   */
  record EmergencyAreas(List<Integer> ids) implements Area {
    /** Checks the ids and copies the list. */
    public EmergencyAreas {
      ids = List.copyOf(ids);
      ids.forEach(id -> Ranges.check("The emergency area", id, 0, 0xffffff));
    }
  }
}
