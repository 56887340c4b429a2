package io.tailtrim.diagnostic;

import io.tailtrim.linalg.Kernels;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;
import io.tailtrim.terms.TermMatrix;
import io.tailtrim.terms.Terms;
import java.util.BitSet;

/** Each arm's weighted sums of the terms and of their squares. A number's gaps are stepped over. */
final class WeightedTerms implements Summary<WeightedTerms> {
  /**
   * One term in one arm, on the user's scale. The variance equals the usual one when all the
   * weights are equal.
   */
  record Spread(double center, double offset, double variance) {
    double mean() {
      return center + offset;
    }
  }

  private final transient Tile.Derived<double[]> weights;
  private final transient Terms terms;
  private final transient BitSet gaps;
  private final double[][] sums;
  private final double[][] squares;

  /**
   * The sums of the weights and of their squares, where each term with gaps has a value; at 0 for
   * all the others.
   */
  private final double[][] totals;

  private final double[][] squaredTotals;

  WeightedTerms(Tile.Derived<double[]> weights, Terms terms, BitSet gaps, int arms) {
    this.weights = weights;
    this.terms = terms;
    this.gaps = gaps;
    sums = new double[arms][terms.size()];
    squares = new double[arms][terms.denseSize()];
    totals = new double[arms][Math.max(1, gaps.length())];
    squaredTotals = new double[arms][Math.max(1, gaps.length())];
  }

  @Override
  public void add(Tile tile) {
    int arm = tile.arm();
    int rows = tile.size();
    double[] w = tile.get(weights);
    TermMatrix x = tile.get(terms);

    for (int j = 0; j < x.dense().length; j++) {
      double[] values = x.dense()[j];
      double[] counted = w;
      if (gaps.get(j)) {
        counted = tile.times(w, tile.marks(values, value -> !Double.isNaN(value)));
        values = tile.map(values, value -> Double.isNaN(value) ? 0 : value);
      }
      if (j == 0 || gaps.get(j)) {
        totals[arm][j] += Kernels.dot(counted, tile.ones(), rows);
        squaredTotals[arm][j] += Kernels.dot(counted, counted, rows);
      }
      Kernels.addMoments(values, w, rows, sums[arm], squares[arm], j);
    }
    x.addIndicators(w, sums[arm], 0);
  }

  @Override
  public void merge(WeightedTerms other) {
    for (int arm = 0; arm < sums.length; arm++) {
      Kernels.addMultiple(sums[arm], 1, other.sums[arm], sums[arm].length);
      Kernels.addMultiple(squares[arm], 1, other.squares[arm], squares[arm].length);
      Kernels.addMultiple(totals[arm], 1, other.totals[arm], totals[arm].length);
      Kernels.addMultiple(squaredTotals[arm], 1, other.squaredTotals[arm], totals[arm].length);
    }
  }

  Spread spread(int arm, int j, Terms.Term term, boolean hasGaps, boolean varies) {
    int at = hasGaps ? j : 0;
    double total = totals[arm][at];
    double mean = sums[arm][j] / total;
    double meanSquare = term.level() == null ? squares[arm][j] / total : mean;
    double variance =
        varies
            ? Math.max(0, meanSquare - mean * mean) / (1 - squaredTotals[arm][at] / total / total)
            : 0;
    return new Spread(term.center(), mean / term.scale(), variance / term.scale() / term.scale());
  }
}
