package io.tailtrim.linalg;

import org.apache.commons.math3.special.Erf;

/**
 * The normal distribution through Mills' ratio m(x) = Phi(-x) / phi(x), which stays near 1/x where
 * both of those underflow. The library's erfc iterates on every call and is too slow to run on
 * every row, so it only supplies the nodes of a table.
 */
public final class StandardNormal {
  public static final double LOG_ROOT_TWO_PI = 0.5 * StrictMath.log(2 * Math.PI);

  private static final int NODES_PER_UNIT = 16;
  private static final int TABLE_END = 8;
  private static final int TAYLOR_TERMS = 9;
  private static final int FRACTION_DEPTH = 20;
  private static final double[][] TAYLOR = new double[TABLE_END * NODES_PER_UNIT + 1][TAYLOR_TERMS];

  static {
    // The derivatives follow from m' = x m - 1.
    for (int node = 0; node < TAYLOR.length; node++) {
      double x = (double) node / NODES_PER_UNIT;
      double[] c = TAYLOR[node];
      c[0] = 0.5 * Erf.erfc(x / Math.sqrt(2)) / density(x);
      c[1] = x * c[0] - 1;
      for (int k = 2; k < TAYLOR_TERMS; k++) {
        c[k] = (x * c[k - 1] + c[k - 2]) / k;
      }
    }
  }

  private StandardNormal() {}

  public static double density(double x) {
    return Exp.of(-0.5 * x * x - LOG_ROOT_TWO_PI);
  }

  /** For x of 0 or more. */
  public static double millsRatio(double x) {
    if (x <= TABLE_END) {
      int node = (int) (x * NODES_PER_UNIT + 0.5);
      double offset = x - (double) node / NODES_PER_UNIT;
      double[] c = TAYLOR[node];
      double sum = 0;
      for (int k = TAYLOR_TERMS - 1; k >= 0; k--) {
        sum = sum * offset + c[k];
      }
      return sum;
    }
    // Laplace's continued fraction.
    double denominator = x;
    for (int k = FRACTION_DEPTH; k > 0; k--) {
      denominator = x + k / denominator;
    }
    return 1 / denominator;
  }

  public static double cdf(double x) {
    double tail = density(x) * millsRatio(Math.abs(x));
    return x < 0 ? tail : 1 - tail;
  }

  public static double quantile(double p) {
    return Math.sqrt(2) * Erf.erfInv(2 * p - 1);
  }
}
