package io.tailtrim.linalg;

import java.util.Arrays;

/**
 * Cross-products of many columns. The JIT will not vectorise a dot product, but it does vectorise
 * adding multiples of data rows to rows of the result, once those are long enough. Each element is
 * still summed in one fixed order.
 */
public final class WideKernel {
  /** With fewer columns the loops are too short, and {@link Kernels#addCrossProducts} is faster. */
  public static final int LEAST_COLUMNS = 30;

  /** Data rows that stay in the fastest cache together. */
  private static final int BAND = 12;

  private WideKernel() {}

  /** Adds the sum of w x[r] x[c] to a packed lower triangle, for every c up to r. */
  public static void addCrossProducts(double[][] x, double[] w, int n, double[] packed) {
    int width = (x.length + 2) / 3 * 3;
    double[][] sums = new double[width][];
    double[][] band = new double[BAND][];
    Arrays.setAll(sums, r -> padded(r / 3 * 3 + 3));
    Arrays.setAll(band, i -> padded(width));
    double[] weights = new double[BAND];
    for (int from = 0; from < n; from += BAND) {
      int rows = Math.min(BAND, n - from);
      transpose(x, from, rows, band);
      // Rows left over from the band before are multiplied by zero.
      Arrays.fill(weights, 0);
      System.arraycopy(w, from, weights, 0, rows);
      for (int r = 0; r < width; r += 3) {
        for (int i = 0; i < rows; i += 3) {
          addThreeRowsToThree(sums, r, weights, band, i);
        }
      }
    }
    for (int r = 0; r < x.length; r++) {
      int start = SymmetricMatrix.rowStart(r);
      for (int c = 0; c <= r; c++) {
        packed[start + c] += sums[r][c];
      }
    }
  }

  /**
   * With its 16-byte header such an array fills whole cache lines, so arrays made one after another
   * are aligned alike and vector loads do not straddle lines.
   */
  private static double[] padded(int length) {
    return new double[(length + 9) / 8 * 8 - 2];
  }

  private static void transpose(double[][] x, int from, int rows, double[][] band) {
    int i = 0;
    for (; i + 4 <= rows; i += 4) {
      double[] row0 = band[i];
      double[] row1 = band[i + 1];
      double[] row2 = band[i + 2];
      double[] row3 = band[i + 3];
      for (int c = 0; c < x.length; c++) {
        double[] column = x[c];
        row0[c] = column[from + i];
        row1[c] = column[from + i + 1];
        row2[c] = column[from + i + 2];
        row3[c] = column[from + i + 3];
      }
    }
    for (; i < rows; i++) {
      for (int c = 0; c < x.length; c++) {
        band[i][c] = x[c][from + i];
      }
    }
  }

  /** Java 17 does not vectorise a loop with a longer body than this one. */
  private static void addThreeRowsToThree(
      double[][] sums, int r, double[] w, double[][] band, int i) {
    double[] x = band[i], y = band[i + 1], z = band[i + 2];
    double[] s0 = sums[r], s1 = sums[r + 1], s2 = sums[r + 2];
    double x0 = w[i] * x[r], x1 = w[i] * x[r + 1], x2 = w[i] * x[r + 2];
    double y0 = w[i + 1] * y[r], y1 = w[i + 1] * y[r + 1], y2 = w[i + 1] * y[r + 2];
    double z0 = w[i + 2] * z[r], z1 = w[i + 2] * z[r + 1], z2 = w[i + 2] * z[r + 2];
    for (int c = 0; c < s0.length; c++) {
      double xc = x[c], yc = y[c], zc = z[c];
      s0[c] = Fused.add(z0, zc, Fused.add(y0, yc, Fused.add(x0, xc, s0[c])));
      s1[c] = Fused.add(z1, zc, Fused.add(y1, yc, Fused.add(x1, xc, s1[c])));
      s2[c] = Fused.add(z2, zc, Fused.add(y2, yc, Fused.add(x2, xc, s2[c])));
    }
  }
}
