package io.tailtrim.sample;

import java.util.Arrays;

/**
 * Cross-products of many columns. The JIT will not vectorise a dot product, but it does vectorise
 * adding multiples of data rows to a row of the result, once that row is long enough. Each element
 * is still summed in one fixed order.
 */
final class WideKernel {
  /** With fewer columns the loops are too short, and {@link Kernels#addCrossProducts} is faster. */
  static final int LEAST_COLUMNS = 64;

  /** Data rows that stay in the fastest cache together. */
  private static final int BAND = 16;

  private WideKernel() {}

  /** Adds dot(left[r], right[c]) to a packed lower triangle, for every c up to r. */
  static void addCrossProducts(double[][] left, double[][] right, int n, double[] packed) {
    int width = right.length;
    double[][] sums = new double[width][];
    Arrays.setAll(sums, r -> new double[r + 1]);
    double[][] band = new double[BAND][width];
    double[] factors = new double[BAND];
    for (int from = 0; from < n; from += BAND) {
      int rows = Math.min(BAND, n - from);
      for (int c = 0; c < width; c++) {
        for (int i = 0; i < rows; i++) {
          band[i][c] = right[c][from + i];
        }
      }
      // Rows left over from the band before are multiplied by zero.
      Arrays.fill(factors, 0);
      for (int r = 0; r < width; r++) {
        System.arraycopy(left[r], from, factors, 0, rows);
        for (int i = 0; i < rows; i += 4) {
          addFourRows(sums[r], factors, band, i);
        }
      }
    }
    for (int r = 0; r < width; r++) {
      int start = Symmetric.rowStart(r);
      for (int c = 0; c <= r; c++) {
        packed[start + c] += sums[r][c];
      }
    }
  }

  private static void addFourRows(double[] sums, double[] factors, double[][] band, int i) {
    double a0 = factors[i];
    double a1 = factors[i + 1];
    double a2 = factors[i + 2];
    double a3 = factors[i + 3];
    double[] x0 = band[i];
    double[] x1 = band[i + 1];
    double[] x2 = band[i + 2];
    double[] x3 = band[i + 3];
    for (int c = 0; c < sums.length; c++) {
      sums[c] += (a0 * x0[c] + a1 * x1[c]) + (a2 * x2[c] + a3 * x3[c]);
    }
  }
}
