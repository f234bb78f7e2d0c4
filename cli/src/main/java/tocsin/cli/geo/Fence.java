package tocsin.cli.geo;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tocsin.cbs.Point;
import tocsin.cbs.Shape;
import tocsin.cbs.WarningAreaCoordinates;
import tocsin.cli.inventory.Sites;

/** Turns the shapes that users give into a geo-fence, and finds the cells inside one. */
public final class Fence {
  static final double KM_PER_DEGREE = 111.19;

  private Fence() {}

  /**
   * Returns the shapes as they are if they fit in Warning Area Coordinates, or else simpler ones
   * that cover them.
   *
   * @throws IllegalArgumentException if there are none such
   */
  public static WarningAreaCoordinates of(List<Shape> shapes, Consumer<String> notices) {
    ShapeText.checkPoints(shapes.stream().mapToLong(ShapeText::pointsIn).sum());
    var exact = new WarningAreaCoordinates(shapes, null);
    return fits(exact) ? exact : OutwardSimplifier.simplify(exact, notices);
  }

  /** Returns whether a shape is only a point or a line between two. */
  public static boolean isEmpty(Shape shape) {
    return shape instanceof Shape.Polygon polygon
        ? polygon.points().stream().distinct().limit(3).count() < 3
        : ((Shape.Circle) shape).radiusKm() == 0;
  }

  /** Returns the indices of the cells whose position is inside, ascending. */
  public static int[] cellsInside(WarningAreaCoordinates fence, Sites sites, int cellCount) {
    var band = fence.shapes().stream().flatMapToDouble(Fence::latitudes).summaryStatistics();
    return IntStream.range(0, cellCount)
        .filter(cell -> sites.latitude(cell) >= band.getMin())
        .filter(cell -> sites.latitude(cell) <= band.getMax())
        .filter(cell -> fence.contains(new Point(sites.latitude(cell), sites.longitude(cell))))
        .toArray();
  }

  static boolean fits(WarningAreaCoordinates fence) {
    return fence.encodedLength() <= WarningAreaCoordinates.MAX_OCTETS;
  }

  private static DoubleStream latitudes(Shape shape) {
    if (shape instanceof Shape.Circle circle) {
      double reach = circle.radiusKm() / KM_PER_DEGREE;
      double centre = circle.centre().latitude();
      return DoubleStream.of(centre - reach, centre + reach);
    }
    return ((Shape.Polygon) shape).points().stream().mapToDouble(Point::latitude);
  }
}
