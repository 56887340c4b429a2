package io.tailtrim.tail;

/** Hill's estimates for one tail, at every count. */
final class Hill {
  private final double[] values;
  private final double[] shapes;

  /** The values are positive and descending. */
  Hill(double[] values) {
    this.values = values;
    shapes = new double[values.length + 1];
    // The sum over j < m of ln(T_j / T_m) grows by (m - 1) ln(T_(m-1) / T_m). No term is negative,
    // and a tied tail gives exactly 0.
    double sum = 0;
    for (int m = 2; m <= values.length; m++) {
      sum += (m - 1) * Math.log(values[m - 2] / values[m - 1]);
      shapes[m] = sum / (m - 1);
    }
  }

  boolean covers(int m) {
    return m >= 2 && m <= values.length;
  }

  /** The m-th largest value. */
  double value(int m) {
    return values[m - 1];
  }

  /** The mean over j below m of ln(T_j / T_m): one over the tail index. */
  double shape(int m) {
    return shapes[m];
  }
}
