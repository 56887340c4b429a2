package io.tailtrim.basis;

import java.util.Arrays;

/** A basis of functions of one number. */
sealed interface Curve extends Basis
    permits Powers, Polynomials, NaturalSpline, BSpline, Bins, Truths {

  /** Writes each function's value into an array of zeros. */
  void evaluate(double x, double[] values);

  @Override
  default double[][] columns(NamedColumns rows) {
    double[] x = rows.numbers(input());
    double[] values = new double[names().size()];
    double[][] columns = new double[values.length][x.length];
    for (int i = 0; i < x.length; i++) {
      Arrays.fill(values, Double.isNaN(x[i]) ? Double.NaN : 0);
      if (!Double.isNaN(x[i])) {
        evaluate(x[i], values);
      }
      for (int j = 0; j < values.length; j++) {
        columns[j][i] = values[j];
      }
    }
    return columns;
  }
}
