package io.tailtrim.report.chart;

import io.tailtrim.report.Numbers;
import io.tailtrim.report.chart.Frame.Point;
import io.tailtrim.result.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Up to two curves against a count, told apart by dash as well as colour. */
public final class LineChart {
  private static final List<String> STYLES = List.of("first", "second");
  private static final int MOST_DOTS = 30;

  private record Curve(String name, List<Point> points) {}

  private final String title;
  private final String xTitle;
  private final List<Curve> curves = new ArrayList<>();
  private Integer chosen;
  private Estimate interval;
  private Double reference;
  private double ceiling = Double.POSITIVE_INFINITY;

  public LineChart(String title, String xTitle) {
    this.title = title;
    this.xTitle = xTitle;
  }

  /** Adds a curve, which breaks where {@code y} is null. */
  public <T> LineChart curve(
      String name, List<T> points, ToIntFunction<T> x, Function<T, Double> y) {
    curves.add(
        new Curve(name, points.stream().map(p -> new Point(x.applyAsInt(p), y.apply(p))).toList()));
    return this;
  }

  /** Marks the count that the estimate used, unless it is null. */
  public LineChart chosen(Integer x) {
    chosen = x;
    return this;
  }

  /**
   * Draws a line across at {@code level}, on a scale from 0 that need not reach beyond {@code
   * most}.
   */
  public LineChart against(double level, double most) {
    reference = level;
    ceiling = most;
    return this;
  }

  /**
   * Shades the estimate's interval, if there is one, so that a reader can judge the curves' drift.
   */
  public LineChart within(Estimate estimate) {
    interval =
        estimate == null || estimate.ciLow() == null || estimate.ciHigh() == null ? null : estimate;
    return this;
  }

  public Html html(String caption) {
    DoubleStream marked = chosen == null ? DoubleStream.empty() : DoubleStream.of(chosen);
    DoubleStream ruled =
        reference == null ? DoubleStream.empty() : DoubleStream.of(0, 1.1 * reference);
    if (interval != null) {
      ruled = DoubleStream.concat(ruled, DoubleStream.of(interval.ciLow(), interval.ciHigh()));
    }
    Axis x = Axis.counting(DoubleStream.concat(marked, points().mapToDouble(Point::x)));
    Axis y = Axis.covering(DoubleStream.concat(ruled, heights().map(v -> Math.min(v, ceiling))));
    Frame frame = new Frame(title, xTitle, x, y, y::label);
    List<Html> marks = new ArrayList<>();
    List<Html> keys = new ArrayList<>();
    if (interval != null) {
      double top = y.position(interval.ciHigh());
      marks.add(
          Html.of(
              "<rect class='band' y='{}%' width='100%' height='{}%'/>",
              Numbers.fixed(100 - top, 1), Numbers.fixed(top - y.position(interval.ciLow()), 1)));
    }
    if (reference != null) {
      marks.add(Frame.level(y, reference, "zero"));
    }
    for (int i = 0; i < curves.size(); i++) {
      marks.add(draw(curves.get(i), STYLES.get(i), frame));
      keys.add(Frame.lineKey("curve " + STYLES.get(i), curves.get(i).name()));
    }
    if (chosen != null) {
      marks.add(x.rule(chosen, "chosen"));
      keys.add(
          Frame.key(
              Html.of("<line class='chosen' x1='50%' x2='50%' y2='100%'/>"), "used: " + chosen));
    }
    String cut = heights().anyMatch(v -> !y.holds(v)) ? " Higher values run off the top." : "";
    return frame.around(keys, marks, caption + cut);
  }

  private Stream<Point> points() {
    return curves.stream().flatMap(curve -> curve.points().stream());
  }

  private DoubleStream heights() {
    return points().filter(point -> point.y() != null).mapToDouble(Point::y);
  }

  private static Html draw(Curve curve, String style, Frame frame) {
    List<Html> dots =
        curve.points().stream()
            .filter(
                p -> curve.points().size() <= MOST_DOTS && p.y() != null && frame.y().holds(p.y()))
            .map(point -> frame.dot(style, point, 2.5))
            .toList();
    return Html.of("{}{}", frame.curve("curve " + style, curve.points()), dots);
  }
}
