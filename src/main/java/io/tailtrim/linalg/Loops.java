package io.tailtrim.linalg;

/**
 * The innermost loops of sums, over a number of rows that is a multiple of {@link #LANES}. The JIT
 * may not reorder a sum of doubles, so each loop keeps up to nine independent sums, which is what
 * the registers hold.
 *
 * <p>A sum is kept in lanes: row i goes to lane i % {@link #LANES}, in the order of the rows. The
 * lanes of sum k are written from k * {@link #LANES} on. Another order would change the last digits
 * of every result.
 */
final class Loops {
  static final int LANES = 8;

  private Loops() {}

  /** The sum of x y. */
  static void dot(double[] x, double[] y, int n, double[] lanes) {
    for (int lane = 0; lane < LANES; lane += 4) {
      double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
      for (int i = lane; i < n; i += LANES) {
        s0 += x[i] * y[i];
        s1 += x[i + 1] * y[i + 1];
        s2 += x[i + 2] * y[i + 2];
        s3 += x[i + 3] * y[i + 3];
      }
      putTwo(lanes, lane, s0, s1);
      putTwo(lanes, lane + 2, s2, s3);
    }
  }

  /** The sums of w x and of w x^2. */
  static void moments(double[] x, double[] w, int n, double[] lanes) {
    for (int lane = 0; lane < LANES; lane += 2) {
      double s0 = 0, s1 = 0, q0 = 0, q1 = 0;
      for (int i = lane; i < n; i += LANES) {
        double first = w[i] * x[i];
        double second = w[i + 1] * x[i + 1];
        s0 += first;
        s1 += second;
        q0 += first * x[i];
        q1 += second * x[i + 1];
      }
      putTwo(lanes, lane, s0, s1);
      putTwo(lanes, LANES + lane, q0, q1);
    }
  }

  /**
   * From one row on: the sums of x - origin and of its square, then the least and the greatest x,
   * where a zero may have either sign. Returns the {@link Moments#magnitudes}. With a NaN among the
   * values the sums are NaN, and the rest is arbitrary.
   */
  static long spread(double[] x, int from, int n, double origin, double[] lanes) {
    long bits = 0;
    for (int lane = 0; lane < LANES; lane++) {
      double sum = 0, squares = 0, min = origin, max = origin;
      for (int i = from + lane; i < from + n; i += LANES) {
        double value = x[i];
        double deviation = value - origin;
        sum += deviation;
        squares += deviation * deviation;
        bits |= Moments.magnitudeBit(value);
        if (value < min) {
          min = value;
        }
        if (value > max) {
          max = value;
        }
      }
      putThree(lanes, lane, sum, squares, min);
      lanes[3 * LANES + lane] = max;
    }
    return bits;
  }

  /** The sums of v with each of four columns from j on. */
  static void fourDots(double[][] x, int j, double[] v, int n, double[] lanes) {
    double[] x0 = x[j], x1 = x[j + 1], x2 = x[j + 2], x3 = x[j + 3];
    for (int lane = 0; lane < LANES; lane += 2) {
      double s0 = 0, s1 = 0, s2 = 0, s3 = 0, t0 = 0, t1 = 0, t2 = 0, t3 = 0;
      for (int i = lane; i < n; i += LANES) {
        double first = v[i];
        double second = v[i + 1];
        s0 = Fused.add(x0[i], first, s0);
        t0 = Fused.add(x0[i + 1], second, t0);
        s1 = Fused.add(x1[i], first, s1);
        t1 = Fused.add(x1[i + 1], second, t1);
        s2 = Fused.add(x2[i], first, s2);
        t2 = Fused.add(x2[i + 1], second, t2);
        s3 = Fused.add(x3[i], first, s3);
        t3 = Fused.add(x3[i + 1], second, t3);
      }
      putTwo(lanes, lane, s0, t0);
      putTwo(lanes, LANES + lane, s1, t1);
      putTwo(lanes, 2 * LANES + lane, s2, t2);
      putTwo(lanes, 3 * LANES + lane, s3, t3);
    }
  }

  private static void putTwo(double[] lanes, int at, double first, double second) {
    lanes[at] = first;
    lanes[at + 1] = second;
  }

  /** Sum 3 r + k is that of left[r] with right[c + k], for three columns of each. */
  static void nineDots(double[][] left, double[][] right, int c, int n, double[] lanes) {
    for (int lane = 0; lane < LANES; lane++) {
      nineDots(left, right, c, n, lanes, lane);
    }
  }

  private static void nineDots(
      double[][] left, double[][] right, int c, int n, double[] lanes, int lane) {
    double[] a0 = left[0], a1 = left[1], a2 = left[2];
    double[] b0 = right[c], b1 = right[c + 1], b2 = right[c + 2];
    double s00 = 0, s01 = 0, s02 = 0, s10 = 0, s11 = 0, s12 = 0, s20 = 0, s21 = 0, s22 = 0;
    for (int i = lane; i < n; i += LANES) {
      double x0 = b0[i], x1 = b1[i], x2 = b2[i];
      double w = a0[i];
      s00 = Fused.add(w, x0, s00);
      s01 = Fused.add(w, x1, s01);
      s02 = Fused.add(w, x2, s02);
      w = a1[i];
      s10 = Fused.add(w, x0, s10);
      s11 = Fused.add(w, x1, s11);
      s12 = Fused.add(w, x2, s12);
      w = a2[i];
      s20 = Fused.add(w, x0, s20);
      s21 = Fused.add(w, x1, s21);
      s22 = Fused.add(w, x2, s22);
    }
    putThree(lanes, lane, s00, s01, s02);
    putThree(lanes, 3 * LANES + lane, s10, s11, s12);
    putThree(lanes, 6 * LANES + lane, s20, s21, s22);
  }

  private static void putThree(double[] lanes, int at, double first, double second, double third) {
    lanes[at] = first;
    lanes[at + LANES] = second;
    lanes[at + 2 * LANES] = third;
  }
}
