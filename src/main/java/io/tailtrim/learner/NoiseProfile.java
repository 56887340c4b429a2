package io.tailtrim.learner;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How the noise grows with the prediction. Amounts of money are far noisier where they are large,
 * and an unweighted search would spend its terms on those few rows.
 */
final class NoiseProfile {
  private static final int MOST_BANDS = 8;
  private static final int ROWS_PER_BAND = 100;
  private static final int ROWS_FOR_EDGES = 4_096;
  private static final double MOST_PRECISION = 4;

  private NoiseProfile() {}

  /**
   * Groups the rows into bands by their margins, and weights each row by the inverse of its band's
   * variance relative to that of all. The rows must be in random order.
   */
  static double[] precisions(double[] margins, double[] residuals) {
    double[] edges = edges(margins);
    int[] bands = Arrays.stream(margins).mapToInt(margin -> band(edges, margin)).toArray();
    double[] deviations = new double[edges.length + 1];
    int[] rows = new int[edges.length + 1];
    for (int i = 0; i < bands.length; i++) {
      deviations[bands[i]] += Math.abs(residuals[i]);
      rows[bands[i]]++;
    }
    double overall = Arrays.stream(deviations).sum() / bands.length;
    double[] precisions = new double[rows.length];
    for (int b = 0; b < rows.length; b++) {
      double ratio = deviations[b] == 0 ? 1 : overall * rows[b] / deviations[b];
      precisions[b] = Math.min(MOST_PRECISION, ratio * ratio);
    }
    return Arrays.stream(bands).mapToDouble(band -> precisions[band]).toArray();
  }

  private static double[] edges(double[] margins) {
    double[] sorted = Arrays.stream(margins).limit(ROWS_FOR_EDGES).sorted().toArray();
    int bands = Math.min(MOST_BANDS, margins.length / ROWS_PER_BAND);
    return IntStream.range(1, bands).mapToDouble(b -> sorted[b * sorted.length / bands]).toArray();
  }

  private static int band(double[] edges, double margin) {
    int band = 0;
    for (double edge : edges) {
      band += margin > edge ? 1 : 0;
    }
    return band;
  }
}
