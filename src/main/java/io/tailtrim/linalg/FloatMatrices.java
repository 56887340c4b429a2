package io.tailtrim.linalg;

import java.util.Arrays;

/**
 * Products of matrices in single precision, each of which is an array of its rows. Every element is
 * summed in one fixed order, so every machine gets the same bits.
 *
 * <p>The JIT unrolls a loop for the lengths that it has seen, and a loop that was unrolled for long
 * rows does not use vector instructions on short ones. So each kind of row has a loop of its own.
 */
public final class FloatMatrices {
  private FloatMatrices() {}

  /** Sets the product to left times right, in the first {@code length} of hundreds of columns. */
  public static void multiplyLong(float[][] product, float[][] left, float[][] right, int length) {
    int rows = left.length / 3 * 3;
    int depth = left[0].length / 3 * 3;
    for (int r = 0; r < left.length; r++) {
      Arrays.fill(product[r], 0, length, 0);
      for (int k = r < rows ? depth : 0; k < left[r].length; k++) {
        addOne(product[r], left[r][k], right[k], length);
      }
    }
    for (int r = 0; r < rows; r += 3) {
      for (int k = 0; k < depth; k += 3) {
        addThreeToThree(product, r, left, right, k, length);
      }
    }
  }

  /** The product with the first {@code depth} rows of a matrix that has some dozens of columns. */
  public static float[][] timesShort(float[][] left, float[][] right, int depth) {
    float[][] product = new float[left.length][right[0].length];
    int k = 0;
    for (; k + 5 <= depth; k += 5) {
      for (int r = 0; r < left.length; r++) {
        addFiveShort(product[r], left[r], right, k);
      }
    }
    for (; k < depth; k++) {
      for (int r = 0; r < left.length; r++) {
        addOne(product[r], left[r][k], right[k], product[r].length);
      }
    }
    return product;
  }

  public static float[][] timesShort(float[][] left, float[][] right) {
    return timesShort(left, right, right.length);
  }

  public static float[][] transposed(float[][] matrix) {
    float[][] flipped = new float[matrix[0].length][matrix.length];
    transpose(matrix, flipped, flipped.length);
    return flipped;
  }

  /** Copies the first {@code length} columns into rows. */
  public static void transpose(float[][] matrix, float[][] flipped, int length) {
    int last = matrix.length - 1;
    for (int r = 0; r <= last; r += 3) {
      int s = Math.min(last, r + 1), t = Math.min(last, r + 2);
      float[] x = matrix[r], y = matrix[s], z = matrix[t];
      for (int i = 0; i < length; i++) {
        float[] row = flipped[i];
        row[r] = x[i];
        row[s] = y[i];
        row[t] = z[i];
      }
    }
  }

  private static void addOne(float[] sum, float a, float[] x, int length) {
    for (int i = 0; i < length; i++) {
      sum[i] += a * x[i];
    }
  }

  /**
   * Java 17 only just vectorises this loop, and slight changes to the method can stop that. Time it
   * with the benchmark's part "kernels" after any change.
   */
  private static void addThreeToThree(float[][] s, int r, float[][] a, float[][] x, int k, int n) {
    float[] x0 = x[k], x1 = x[k + 1], x2 = x[k + 2], s0 = s[r], s1 = s[r + 1], s2 = s[r + 2];
    float[] p = a[r], q = a[r + 1], t = a[r + 2];
    float a00 = p[k], a01 = p[k + 1], a02 = p[k + 2];
    float a10 = q[k], a11 = q[k + 1], a12 = q[k + 2];
    float a20 = t[k], a21 = t[k + 1], a22 = t[k + 2];
    for (int i = 0; i < n; i++) {
      float v0 = x0[i], v1 = x1[i], v2 = x2[i];
      s0[i] = Fused.exactly(a02, v2, Fused.exactly(a01, v1, Fused.exactly(a00, v0, s0[i])));
      s1[i] = Fused.exactly(a12, v2, Fused.exactly(a11, v1, Fused.exactly(a10, v0, s1[i])));
      s2[i] = Fused.exactly(a22, v2, Fused.exactly(a21, v1, Fused.exactly(a20, v0, s2[i])));
    }
  }

  private static void addFiveShort(float[] sum, float[] a, float[][] x, int k) {
    float[] x0 = x[k], x1 = x[k + 1], x2 = x[k + 2], x3 = x[k + 3], x4 = x[k + 4];
    float a0 = a[k], a1 = a[k + 1], a2 = a[k + 2], a3 = a[k + 3], a4 = a[k + 4];
    for (int i = 0; i < sum.length; i++) {
      sum[i] += (a0 * x0[i] + a1 * x1[i]) + (a2 * x2[i] + a3 * x3[i]) + a4 * x4[i];
    }
  }
}
