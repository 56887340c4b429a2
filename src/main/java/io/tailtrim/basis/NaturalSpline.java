package io.tailtrim.basis;

import io.tailtrim.linalg.Moments;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The cubic splines that are 0 at the first knot and straight beyond both ends, which is the span
 * of R's ns. The columns are B-splines, so that they stay far from collinear however skewed the
 * values are. Those next to each end are shared out among their neighbours, which takes away the
 * curvature there.
 *
 * @param knots in order, with both ends. With fewer than the names need, the last columns are 0
 */
record NaturalSpline(String input, List<String> names, double[] knots) implements Curve {
  private static final int DEGREE = 3;

  /** Knots that ties put on an end move an eighth of the way to the next, as in R since 4.3. */
  static NaturalSpline atQuantiles(
      String input, List<String> names, Moments x, double[] quantiles) {
    double aboveLow = DoubleStream.of(quantiles).filter(q -> q > x.min()).min().orElse(x.min());
    double[] raised =
        DoubleStream.of(quantiles).map(q -> q == x.min() ? q + (aboveLow - q) / 8 : q).toArray();
    double belowHigh = DoubleStream.of(raised).filter(q -> q < x.max()).max().orElse(x.max());
    return between(
        input,
        names,
        x,
        DoubleStream.of(raised)
            .map(q -> q == x.max() ? q - (q - belowHigh) / 8 : q)
            .filter(q -> q > x.min() && q < x.max()));
  }

  static NaturalSpline atKnots(String input, List<String> names, Moments x, List<Double> knots) {
    return between(
        input,
        names,
        x,
        knots.stream()
            .mapToDouble(Double::doubleValue)
            .filter(knot -> knot > x.min() && knot < x.max()));
  }

  private static NaturalSpline between(
      String input, List<String> names, Moments x, DoubleStream inner) {
    double[] knots =
        x.varies()
            ? DoubleStream.concat(inner, DoubleStream.of(x.min(), x.max())).sorted().toArray()
            : new double[0];
    return new NaturalSpline(input, names, knots);
  }

  @Override
  public void evaluate(double x, double[] values) {
    int last = knots.length - 1;
    if (last == 1) {
      values[0] = (x - knots[0]) / (knots[1] - knots[0]);
    } else if (last > 1 && x < knots[0]) {
      add(1, DEGREE * (x - knots[0]) / (knots[1] - knots[0]), values);
    } else if (last > 1 && x >= knots[last]) {
      double beyond = DEGREE * (x - knots[last]) / (knots[last] - knots[last - 1]);
      add(last + 2, 1 + beyond, values);
      add(last + 1, -beyond, values);
    } else if (last > 1) {
      addInside(x, values);
    }
  }

  /** Adds the four B-splines that are not 0 at x. */
  private void addInside(double x, double[] values) {
    int interval = BSpline.interval(knots, x);
    double[] b = BSpline.inInterval(knots, interval, DEGREE, x);
    for (int r = 0; r <= DEGREE; r++) {
      add(interval + r, b[r], values);
    }
  }

  /** Adds a B-spline's value to the columns that it is a part of. The first is a part of none. */
  private void add(int spline, double value, double[] values) {
    int last = knots.length - 1;
    if (spline == 1) {
      values[0] += value * inward(knots[1] - knots[0], knots[2] - knots[0]);
    } else if (spline == last + 1) {
      double inward = inward(knots[last] - knots[last - 1], knots[last] - knots[last - 2]);
      values[last - 2] += value * inward;
      values[last - 1] += value * (1 - inward);
    } else if (spline > 1) {
      values[Math.min(spline - 2, last - 1)] += value;
    }
  }

  /** Given the distances from an end to the two nearest knots. */
  private static double inward(double nearest, double next) {
    return nearest / (nearest + next);
  }
}
