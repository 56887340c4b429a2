package io.tailtrim.linalg;

import java.util.Arrays;

/** Places many values among a few ascending edges. */
public final class Edges {
  private Edges() {}

  /**
   * For each of the first n values, how many of the edges lie below it; arbitrary for a NaN. It
   * bisects for all the values at once, by the sign bit, so that no branch is mispredicted.
   */
  public static int[] below(double[] edges, double[] values, int n) {
    int[] counts = new int[n];
    int step = Integer.highestOneBit(edges.length);
    double[] padded = Arrays.copyOf(edges, 2 * step);
    Arrays.fill(padded, edges.length, padded.length, Double.POSITIVE_INFINITY);
    for (; step > 0; step /= 2) {
      for (int i = 0; i < n; i++) {
        // Adding 0 makes the two zeros one value.
        double gap = padded[counts[i] + step - 1] - values[i] + 0.0;
        counts[i] += step & (int) (Double.doubleToRawLongBits(gap) >> (Long.SIZE - 1));
      }
    }
    return counts;
  }
}
