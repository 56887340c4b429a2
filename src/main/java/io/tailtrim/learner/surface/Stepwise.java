package io.tailtrim.learner.surface;

import io.tailtrim.linalg.Kernels;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Weighted least squares on any subset of some products. It sweeps their cross-products (Goodnight
 * 1979), so a product enters or leaves without another look at the rows.
 */
final class Stepwise {
  /** A product is not taken if the chosen ones explain all of it but this share. */
  private static final double LEAST_NOVELTY = 1e-7;

  private static final int MOST_MOVES = 300;

  private final int response;
  private final double[][] swept;
  private final double[] norms;
  private final boolean[] chosen;

  /**
   * Starts with no product chosen. The response in {@code products} must be the residual from the
   * {@code start} coefficients.
   */
  Stepwise(CrossProducts products, double[] start) {
    response = start.length;
    chosen = new boolean[response];
    double[] packed = products.withPriors(start);
    norms = new double[response + 1];
    Arrays.setAll(norms, j -> Math.max(1e-150, Math.sqrt(packed[CrossProducts.position(j, j)])));
    swept = new double[response + 1][response + 1];
    for (int r = 0; r <= response; r++) {
      for (int c = 0; c <= r; c++) {
        swept[r][c] = packed[CrossProducts.position(r, c)] / norms[r] / norms[c];
        swept[c][r] = swept[r][c];
      }
    }
  }

  /** Takes the first products, skipping any that earlier ones explain. */
  void takeFirst(int count) {
    for (int j = 0; j < count; j++) {
      if (swept[j][j] > LEAST_NOVELTY) {
        sweep(j);
      }
    }
  }

  /**
   * Drops and takes products until each chosen one lowers the sum of squares by its price, and no
   * other would.
   *
   * @param prices for each product, in units of the noise; 0 for a product that must stay
   * @param noise the expected fall in the sum of squares from a useless product, at the present fit
   * @param shrinks whether the noise falls in proportion to the residual sum of squares
   * @param most the number of chosen products at which no more are taken
   */
  void choose(double[] prices, double noise, boolean shrinks, int most) {
    double start = leftOver();
    for (int move = 0; move < MOST_MOVES; move++) {
      double unit = shrinks ? noise * leftOver() / start : noise;
      int next = bestMove(prices, unit, true);
      if (next < 0 && chosen().length < most) {
        next = bestMove(prices, unit, false);
      }
      if (next < 0) {
        return;
      }
      sweep(next);
    }
  }

  /**
   * The share of the sum of squares that is unexplained. Its floor stops an exact fit from chasing
   * rounding errors.
   */
  private double leftOver() {
    return Math.max(1e-9, swept[response][response]);
  }

  private int bestMove(double[] prices, double unit, boolean leaving) {
    int best = -1;
    double bestProfit = 1e-6;
    for (int j = 0; j < response; j++) {
      if (chosen[j] == leaving && (leaving || swept[j][j] > LEAST_NOVELTY)) {
        double pull = swept[j][response] * norms[response];
        double surplus = pull * pull / Math.abs(swept[j][j]) / unit - prices[j];
        double profit = leaving ? -surplus : surplus;
        if (profit > bestProfit) {
          best = j;
          bestProfit = profit;
        }
      }
    }
    return best;
  }

  private void sweep(int j) {
    double pivot = swept[j][j];
    double[] row = swept[j].clone();
    for (int r = 0; r <= response; r++) {
      Kernels.addMultiple(swept[r], -row[r] / pivot, row, row.length);
    }
    for (int r = 0; r <= response; r++) {
      swept[r][j] = row[r] / Math.abs(pivot);
      swept[j][r] = swept[r][j];
    }
    swept[j][j] = -1 / pivot;
    chosen[j] = !chosen[j];
  }

  int[] chosen() {
    return IntStream.range(0, response).filter(j -> chosen[j]).toArray();
  }

  /** The coefficient of every product, which is 0 for one that is not chosen. */
  double[] coefficients() {
    return IntStream.range(0, response)
        .mapToDouble(j -> chosen[j] ? swept[j][response] * norms[response] / norms[j] : 0)
        .toArray();
  }
}
