package io.tailtrim.diagnostic;

import io.tailtrim.sample.Kernels;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.TermMatrix;
import io.tailtrim.sample.Terms;
import io.tailtrim.sample.Tile;

/** Each arm's weighted sums of the terms and of their squares; controls first. */
final class WeightedTerms implements Summary<WeightedTerms> {
  private final transient Weights weights;
  private final transient Terms terms;
  private final double[][] sums;
  private final double[][] squares;

  WeightedTerms(Weights weights, Terms terms) {
    this.weights = weights;
    this.terms = terms;
    sums = new double[2][terms.size()];
    squares = new double[2][terms.size()];
  }

  @Override
  public void add(Tile tile) {
    int arm = tile.treated() ? 1 : 0;
    double[] w = tile.get(weights);
    TermMatrix x = tile.get(terms);
    x.addTransposed(w, sums[arm]);
    double[] weighted = tile.scratch();
    for (int j = 1; j < x.dense().length; j++) {
      Kernels.multiply(weighted, x.dense()[j], w, tile.size());
      squares[arm][j] += Kernels.dot(weighted, x.dense()[j], tile.size());
    }
  }

  @Override
  public void merge(WeightedTerms other) {
    for (int arm = 0; arm < 2; arm++) {
      Kernels.addMultiple(sums[arm], 1, other.sums[arm], sums[arm].length);
      Kernels.addMultiple(squares[arm], 1, other.squares[arm], squares[arm].length);
    }
  }

  double mean(boolean treated, int j) {
    int arm = treated ? 1 : 0;
    return sums[arm][j] / sums[arm][0];
  }

  /** The weighted mean square of a numeric term. */
  double meanSquare(boolean treated, int j) {
    int arm = treated ? 1 : 0;
    return squares[arm][j] / sums[arm][0];
  }
}
