package io.tailtrim.linalg;

/**
 * Arithmetic on the first n elements of arrays. Each sum is added up in one fixed order, so its
 * digits do not depend on the processor's vector width or on whether a loop has been compiled yet.
 */
public final class Kernels {
  private Kernels() {}

  /** y += a x. */
  public static void addMultiple(double[] y, double a, double[] x, int n) {
    addMultiple(y, y, a, x, n);
  }

  /** sum = y + a x. */
  public static void addMultiple(double[] sum, double[] y, double a, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] = y[i] + a * x[i];
    }
  }

  /** y += a[offset + j] x[j] for each column j after the first, in their order. */
  public static void addMultiples(double[] y, double[] a, int offset, double[][] x, int n) {
    int j = 1;
    for (; j + 5 <= x.length; j += 5) {
      addFiveMultiples(y, a, offset + j, x, j, n);
    }
    for (; j < x.length; j++) {
      addMultiple(y, a[offset + j], x[j], n);
    }
  }

  /** y = y + a[at] x[j] + a[at + 1] x[j + 1] + ..., for five columns. */
  private static void addFiveMultiples(double[] y, double[] a, int at, double[][] x, int j, int n) {
    double[] x0 = x[j], x1 = x[j + 1], x2 = x[j + 2], x3 = x[j + 3], x4 = x[j + 4];
    double a0 = a[at], a1 = a[at + 1], a2 = a[at + 2], a3 = a[at + 3], a4 = a[at + 4];
    for (int i = 0; i < n; i++) {
      y[i] = y[i] + a0 * x0[i] + a1 * x1[i] + a2 * x2[i] + a3 * x3[i] + a4 * x4[i];
    }
  }

  /** product = x y, element by element; it may be one of the factors. */
  public static void multiply(double[] product, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      product[i] = x[i] * y[i];
    }
  }

  /** x = (x - center) scale. */
  public static void shift(double[] x, double center, double scale, int n) {
    for (int i = 0; i < n; i++) {
      x[i] = (x[i] - center) * scale;
    }
  }

  /** Adds the sum of w x to sums[at], and that of w x^2 to squares[at]. */
  public static void addMoments(
      double[] x, double[] w, int n, double[] sums, double[] squares, int at) {
    double s0 = 0, s1 = 0, q0 = 0, q1 = 0;
    int i = 0;
    for (; i + 1 < n; i += 2) {
      double first = w[i] * x[i];
      double second = w[i + 1] * x[i + 1];
      s0 += first;
      s1 += second;
      q0 += first * x[i];
      q1 += second * x[i + 1];
    }
    if (i < n) {
      s0 += w[i] * x[i];
      q0 += w[i] * x[i] * x[i];
    }
    sums[at] += s0 + s1;
    squares[at] += q0 + q1;
  }

  public static double dot(double[] x, double[] y, int n) {
    double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
    int i = 0;
    for (; i + 3 < n; i += 4) {
      s0 += x[i] * y[i];
      s1 += x[i + 1] * y[i + 1];
      s2 += x[i + 2] * y[i + 2];
      s3 += x[i + 3] * y[i + 3];
    }
    for (; i < n; i++) {
      s0 += x[i] * y[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** Adds the dot of v with each of the first {@code count} columns to sums[offset + column]. */
  public static void addDots(
      double[][] columns, int count, double[] v, int n, double[] sums, int offset) {
    int j = 0;
    for (; j + 7 <= count; j += 7) {
      Loops.addSevenDots(columns, j, v, n, sums, offset + j);
    }
    for (; j + 4 <= count; j += 4) {
      Loops.addFourDots(columns, j, v, n, sums, offset + j);
    }
    for (; j < count; j++) {
      sums[offset + j] += dot(columns[j], v, n);
    }
  }

  /**
   * Adds the sum of w x[r] x[c] to a packed lower triangle, for every c up to r. Three columns are
   * weighted at a time, so that they stay in the fastest cache.
   *
   * @param w null for ones
   */
  public static void addCrossProducts(double[][] x, double[] w, int n, double[] packed) {
    double[][] weighted = Workspace.columns(3, w == null ? 0 : n);
    double[][] left = new double[3][];
    double[] nine = new double[9];
    int r = 0;
    for (; r + 3 <= x.length; r += 3) {
      for (int k = 0; k < 3; k++) {
        left[k] = weigh(x[r + k], w, n, weighted[k]);
      }
      for (int c = 0; c <= r; c += 3) {
        Loops.nineDots(left, x, c, n, nine);
        for (int k = 0; k < 3; k++) {
          int start = SymmetricMatrix.rowStart(r + k) + c;
          for (int m = 0; m < 3 && c + m <= r + k; m++) {
            packed[start + m] += nine[3 * k + m];
          }
        }
      }
    }
    for (; r < x.length; r++) {
      addDots(x, r + 1, weigh(x[r], w, n, weighted[0]), n, packed, SymmetricMatrix.rowStart(r));
    }
  }

  private static double[] weigh(double[] x, double[] w, int n, double[] space) {
    if (w == null) {
      return x;
    }
    multiply(space, x, w, n);
    return space;
  }
}
