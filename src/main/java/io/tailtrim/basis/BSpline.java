package io.tailtrim.basis;

import java.util.List;

/**
 * The columns of R's bs: the B-splines of a degree, without the first. Beyond an end, the
 * polynomials of the nearest interval go on.
 *
 * @param knots in order, with both ends. With fewer than the names need, the last columns are 0
 */
record BSpline(String input, List<String> names, int degree, double[] knots) implements Curve {

  @Override
  public void evaluate(double x, double[] values) {
    if (knots.length == 0) {
      return;
    }
    int interval = interval(knots, x);
    double[] splines = inInterval(knots, interval, degree, x);
    for (int r = interval == 0 ? 1 : 0; r <= degree; r++) {
      values[interval + r - 1] = splines[r];
    }
  }

  /** The number, from 0, of the interval between knots that holds x or is nearest to it. */
  static int interval(double[] knots, double x) {
    int interval = 0;
    while (interval < knots.length - 2 && knots[interval + 1] <= x) {
      interval++;
    }
    return interval;
  }

  /** The B-splines that are not 0 in an interval, at x, by the recurrence of Cox and de Boor. */
  static double[] inInterval(double[] knots, int interval, int degree, double x) {
    double[] b = new double[degree + 1];
    b[0] = 1;
    for (int d = 1; d <= degree; d++) {
      double carried = 0;
      for (int r = 0; r < d; r++) {
        double right = knots[Math.min(interval + r + 1, knots.length - 1)] - x;
        double left = x - knots[Math.max(interval + r + 1 - d, 0)];
        double share = b[r] / (right + left);
        b[r] = carried + right * share;
        carried = left * share;
      }
      b[d] = carried;
    }
    return b;
  }
}
