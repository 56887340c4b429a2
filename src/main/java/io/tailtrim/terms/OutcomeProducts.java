package io.tailtrim.terms;

import io.tailtrim.linalg.Kernels;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;

/** The sums of u x Y and u Y^2: with a {@link Gram}, all that least squares needs. */
public final class OutcomeProducts implements Summary<OutcomeProducts> {
  private final transient Terms terms;
  private final transient Tile.Derived<double[]> weights;
  private final transient Tile.Derived<double[]> y;
  private final double[] withTerms;
  private double squares;

  private OutcomeProducts(Terms terms, Tile.Derived<double[]> weights, Tile.Derived<double[]> y) {
    this.terms = terms;
    this.weights = weights;
    this.y = y;
    withTerms = new double[terms.size()];
  }

  /** The weights u are null on a tile that takes no part. */
  public static Pass<OutcomeProducts> of(
      Rows rows, Terms terms, Tile.Derived<double[]> weights, Tile.Derived<double[]> y) {
    return rows.fold(() -> new OutcomeProducts(terms, weights, y));
  }

  @Override
  public void add(Tile tile) {
    double[] u = tile.get(weights);
    if (u != null) {
      double[] weighted = tile.times(u, tile.get(y));
      tile.get(terms).addTransposed(weighted, withTerms);
      squares += Kernels.dot(weighted, tile.get(y), tile.size());
    }
  }

  @Override
  public void merge(OutcomeProducts other) {
    Kernels.addMultiple(withTerms, 1, other.withTerms, withTerms.length);
    squares += other.squares;
  }

  public double[] withTerms() {
    return withTerms;
  }

  public double squares() {
    return squares;
  }
}
