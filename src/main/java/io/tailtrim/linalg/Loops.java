package io.tailtrim.linalg;

/**
 * The innermost loops of sums. The JIT may not reorder a sum of doubles, so each loop keeps several
 * independent sums, as many as the registers hold.
 */
final class Loops {
  private Loops() {}

  /** Adds the sums of v with each of four columns from j on, to the sums from {@code at} on. */
  static void addFourDots(double[][] x, int j, double[] v, int n, double[] sums, int at) {
    double[] x0 = x[j], x1 = x[j + 1], x2 = x[j + 2], x3 = x[j + 3];
    double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
    for (int i = 0; i < n; i++) {
      double value = v[i];
      s0 += x0[i] * value;
      s1 += x1[i] * value;
      s2 += x2[i] * value;
      s3 += x3[i] * value;
    }
    sums[at] += s0;
    sums[at + 1] += s1;
    sums[at + 2] += s2;
    sums[at + 3] += s3;
  }

  /** Adds the sums of v with each of seven columns from j on, to the sums from {@code at} on. */
  static void addSevenDots(double[][] x, int j, double[] v, int n, double[] sums, int at) {
    double[] x0 = x[j], x1 = x[j + 1], x2 = x[j + 2], x3 = x[j + 3];
    double[] x4 = x[j + 4], x5 = x[j + 5], x6 = x[j + 6];
    double s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0;
    for (int i = 0; i < n; i++) {
      double value = v[i];
      s0 += x0[i] * value;
      s1 += x1[i] * value;
      s2 += x2[i] * value;
      s3 += x3[i] * value;
      s4 += x4[i] * value;
      s5 += x5[i] * value;
      s6 += x6[i] * value;
    }
    sums[at] += s0;
    sums[at + 1] += s1;
    sums[at + 2] += s2;
    sums[at + 3] += s3;
    sums[at + 4] += s4;
    sums[at + 5] += s5;
    sums[at + 6] += s6;
  }

  /** Sum 3 r + k is that of left[r] with right[c + k], for three columns of each. */
  static void nineDots(double[][] left, double[][] right, int c, int n, double[] sums) {
    double[] a0 = left[0], a1 = left[1], a2 = left[2];
    double[] b0 = right[c], b1 = right[c + 1], b2 = right[c + 2];
    double s00 = 0, s01 = 0, s02 = 0, s10 = 0, s11 = 0, s12 = 0, s20 = 0, s21 = 0, s22 = 0;
    for (int i = 0; i < n; i++) {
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
    putThree(sums, 0, s00, s01, s02);
    putThree(sums, 3, s10, s11, s12);
    putThree(sums, 6, s20, s21, s22);
  }

  private static void putThree(double[] sums, int at, double first, double second, double third) {
    sums[at] = first;
    sums[at + 1] = second;
    sums[at + 2] = third;
  }
}
