package tocsin.cli.inventory;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The cells' names and positions, by the network's cell index: 16 bytes a cell, and the names. */
public final class Sites {
  private static final double UNITS_PER_DEGREE = 1e7;
  private static final int NOWHERE = Integer.MIN_VALUE;

  private final int[] rowOfCell;
  private final int[] latitudes;
  private final int[] longitudes;
  private final int[] nameEnds;
  private final byte[] names;
  private final int located;

  private Sites(Builder rows, int[] rowOfCell) {
    this.rowOfCell = rowOfCell;
    latitudes = rows.latitudes;
    longitudes = rows.longitudes;
    nameEnds = rows.nameEnds;
    names = rows.names;
    located = rows.located;
  }

  /** Returns how many cells have a position. */
  public int locatedCount() {
    return located;
  }

  /** Returns whether a cell has a position. */
  public boolean isLocated(int cellIndex) {
    return latitudes[rowOfCell[cellIndex]] != NOWHERE;
  }

  /** Returns a cell's latitude in degrees, or NaN. */
  public double latitude(int cellIndex) {
    return degrees(latitudes[rowOfCell[cellIndex]]);
  }

  /** Returns a cell's longitude in degrees, or NaN. */
  public double longitude(int cellIndex) {
    return degrees(longitudes[rowOfCell[cellIndex]]);
  }

  /** Returns a cell's name as the user wrote it, or the empty string. */
  public String name(int cellIndex) {
    int row = rowOfCell[cellIndex];
    int from = row == 0 ? 0 : nameEnds[row - 1];
    return new String(names, from, nameEnds[row] - from, StandardCharsets.UTF_8);
  }

  private static double degrees(int units) {
    return units == NOWHERE ? Double.NaN : units / UNITS_PER_DEGREE;
  }

  /** Collects one row for each cell, in the order of the file. */
  static final class Builder {
    private int[] latitudes = new int[16];
    private int[] longitudes = new int[16];
    private int[] nameEnds = new int[16];
    private byte[] names = new byte[64];
    private int nameOctets;
    private int count;
    private int located;

    void add(String name, double latitude, double longitude) {
      if (count == latitudes.length) {
        latitudes = Arrays.copyOf(latitudes, count + count / 2);
        longitudes = Arrays.copyOf(longitudes, latitudes.length);
        nameEnds = Arrays.copyOf(nameEnds, latitudes.length);
      }
      byte[] utf8 = name.getBytes(StandardCharsets.UTF_8);
      long needed = (long) nameOctets + utf8.length;
      if (needed > names.length) {
        names = Arrays.copyOf(names, (int) Math.min(Integer.MAX_VALUE, needed * 3 / 2));
      }
      System.arraycopy(utf8, 0, names, nameOctets, utf8.length);
      nameOctets += utf8.length;
      nameEnds[count] = nameOctets;
      latitudes[count] = units(latitude);
      longitudes[count] = units(longitude);
      located += Double.isNaN(latitude) ? 0 : 1;
      count++;
    }

    @Nullable Sites build(IntUnaryOperator cellOfRow) {
      if (located == 0 && nameOctets == 0) {
        return null;
      }
      int[] rowOfCell = new int[count];
      for (int row = 0; row < count; row++) {
        rowOfCell[cellOfRow.applyAsInt(row)] = row;
      }
      return new Sites(this, rowOfCell);
    }

    private static int units(double degrees) {
      return Double.isNaN(degrees) ? NOWHERE : (int) Math.round(degrees * UNITS_PER_DEGREE);
    }
  }
}
