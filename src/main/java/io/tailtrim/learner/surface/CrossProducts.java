package io.tailtrim.learner.surface;

import io.tailtrim.learner.FeatureRows;
import io.tailtrim.learner.Loss;
import io.tailtrim.linalg.Kernels;
import io.tailtrim.linalg.WideKernel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The weighted cross-product matrix of some columns. There is one column for each product of
 * factors, and the last is the response.
 *
 * @param packed the lower triangle, row by row
 * @param precisions for each coefficient, 1 over the variance of its normal prior around 0, or 0 if
 *     it has no prior
 */
record CrossProducts(double[] packed, double[] precisions) {
  /**
   * The prior standard deviation of what a product adds to the log-odds of its farthest row.
   * Without it, a product that happens to separate a few rows gives others log-odds of 50.
   */
  private static final double REACH = 2.5;

  static CrossProducts of(
      List<FactorProduct> products,
      Loss loss,
      FeatureRows rows,
      double[] responses,
      double[] weights) {
    int width = products.size() + 1;
    double[] packed = new double[width * (width + 1) / 2];
    double[] farthest = new double[products.size()];
    double[][] columns = new double[width][FeatureRows.TILE_ROWS];
    double[] own = new double[FeatureRows.TILE_ROWS];
    for (int from = 0; from < rows.size(); from += FeatureRows.TILE_ROWS) {
      FeatureRows tile = rows.tile(from);
      System.arraycopy(weights, from, own, 0, tile.size());
      for (int j = 0; j < products.size(); j++) {
        products.get(j).evaluate(tile, columns[j]);
        if (loss == Loss.LOGISTIC && !products.get(j).isMainSlope()) {
          farthest[j] = farthest(columns[j], tile.size(), farthest[j]);
        }
      }
      System.arraycopy(responses, from, columns[width - 1], 0, tile.size());
      if (width < WideKernel.LEAST_COLUMNS) {
        Kernels.addCrossProducts(columns, own, tile.size(), packed);
      } else {
        WideKernel.addCrossProducts(columns, own, tile.size(), packed);
      }
    }
    return new CrossProducts(
        packed, Arrays.stream(farthest).map(far -> far * far / (REACH * REACH)).toArray());
  }

  private static double farthest(double[] values, int size, double soFar) {
    double farthest = soFar;
    for (int i = 0; i < size; i++) {
      farthest = Math.abs(values[i]) > farthest ? Math.abs(values[i]) : farthest;
    }
    return farthest;
  }

  /**
   * The packed matrix with the priors added. The response must be the residual from the {@code
   * start} coefficients, so that the solution is a step from them.
   */
  double[] withPriors(double[] start) {
    double[] sums = packed.clone();
    int last = precisions.length;
    for (int j = 0; j < last; j++) {
      sums[position(j, j)] += precisions[j];
      sums[position(last, j)] -= precisions[j] * start[j];
    }
    sums[position(last, last)] += penalty(start);
    return sums;
  }

  /** What the priors add to the deviance. */
  double penalty(double[] coefficients) {
    return IntStream.range(0, precisions.length)
        .mapToDouble(j -> precisions[j] * coefficients[j] * coefficients[j])
        .sum();
  }

  static int position(int row, int column) {
    return row * (row + 1) / 2 + column;
  }
}
