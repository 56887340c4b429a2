package io.tailtrim.basis;

import io.tailtrim.linalg.Moments;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Rows;
import java.util.Arrays;
import java.util.List;

/**
 * The polynomials of R's poly, which are orthogonal over the rows and have length 1. In z = (x -
 * center) / unit, q₀ is constant and norms[k+1] qₖ₊₁ = (z - shifts[k]) qₖ - norms[k] qₖ₋₁.
 *
 * @param norms the first is 1 / q₀. Degrees beyond the last are 0, as the values were too few
 */
record Polynomials(
    String input, List<String> names, double center, double unit, double[] shifts, double[] norms)
    implements Curve {

  /** Below this a polynomial is only rounding error. */
  private static final double LEAST_NORM = 1e-10;

  /** R's scale. */
  static Polynomials standardised(String input, String name, Moments x) {
    return linear(input, List.of(name), x);
  }

  private static Polynomials linear(String input, List<String> names, Moments x) {
    return x.varies()
        ? new Polynomials(
            input, names, x.mean(), Math.sqrt(x.variance()), new double[] {0}, new double[] {1, 1})
        : new Polynomials(input, names, 0, 1, new double[0], new double[] {1});
  }

  /** Takes two passes for each degree above the first. Sums of powers would lose the high ones. */
  static Pass<Polynomials> fit(String input, List<String> names, Rows rows, int column) {
    Moments x = rows.profile().number(column);
    if (!x.varies()) {
      return Pass.of(linear(input, names, x));
    }
    double unit = Math.sqrt(x.squaredDeviations() / (double) x.count());
    double[] norms = {Math.sqrt((double) x.count()), 1};
    return new Polynomials(input, names, x.mean(), unit, new double[] {0}, norms)
        .grow(rows, column);
  }

  /** The shift of the next degree, then its norm. */
  private Pass<Polynomials> grow(Rows rows, int column) {
    int degree = shifts.length;
    if (degree == names.size()) {
      return Pass.of(this);
    }
    return sum(rows, column, degree, true)
        .map(shift -> plus(shift, 1))
        .then(
            unscaled ->
                unscaled
                    .sum(rows, column, degree + 1, false)
                    .map(Math::sqrt)
                    .then(
                        norm ->
                            norm > LEAST_NORM
                                ? plus(unscaled.shifts[degree], norm).grow(rows, column)
                                : Pass.of(this)));
  }

  /** Of q², or of z q², for q of this degree. */
  private Pass<Double> sum(Rows rows, int column, int degree, boolean timesZ) {
    return rows.sum(
        tile -> {
          double[] values = new double[degree];
          return tile.map(
              tile.numbers(column, 0, 1),
              x -> {
                evaluate(x, values);
                double square = values[degree - 1] * values[degree - 1];
                return Double.isNaN(x) ? 0 : timesZ ? square * (x - center) / unit : square;
              });
        });
  }

  private Polynomials plus(double shift, double norm) {
    double[] moreShifts = Arrays.copyOf(shifts, shifts.length + 1);
    double[] moreNorms = Arrays.copyOf(norms, norms.length + 1);
    moreShifts[shifts.length] = shift;
    moreNorms[norms.length] = norm;
    return new Polynomials(input, names, center, unit, moreShifts, moreNorms);
  }

  @Override
  public void evaluate(double x, double[] values) {
    double z = (x - center) / unit;
    double before = 0;
    double current = 1 / norms[0];
    for (int k = 0; k < Math.min(values.length, shifts.length); k++) {
      values[k] = ((z - shifts[k]) * current - norms[k] * before) / norms[k + 1];
      before = current;
      current = values[k];
    }
  }
}
