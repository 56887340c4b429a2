package io.tailtrim.sample;

import java.io.Serializable;

/** A symmetric matrix of sums, stored as its lower triangle row by row. */
public final class Symmetric implements Serializable {
  final int size;
  final double[] packed;

  public Symmetric(int size) {
    this.size = size;
    this.packed = new double[rowStart(size)];
  }

  static int rowStart(int row) {
    return row * (row + 1) / 2;
  }

  public void add(Symmetric other) {
    Kernels.addMultiple(packed, 1, other.packed, packed.length);
  }

  public Symmetric times(double factor) {
    Symmetric product = new Symmetric(size);
    Kernels.addMultiple(product.packed, factor, packed, packed.length);
    return product;
  }

  public void addToDiagonal(int j, double value) {
    packed[rowStart(j) + j] += value;
  }

  /** v' M v. */
  public double quadraticForm(double[] v) {
    double sum = 0;
    for (int r = 0; r < size; r++) {
      int start = rowStart(r);
      double below = 0;
      for (int c = 0; c < r; c++) {
        below += packed[start + c] * v[c];
      }
      sum += v[r] * (2 * below + packed[start + r] * v[r]);
    }
    return sum;
  }
}
