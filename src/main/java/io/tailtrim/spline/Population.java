package io.tailtrim.spline;

import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Tile;
import io.tailtrim.terms.OutcomeProducts;
import io.tailtrim.terms.Terms;

/** Weighted rows, with their sums by term and by cell. No outcome enters, so outcomes share it. */
public final class Population {
  final Placing placing;
  final Tile.Derived<double[]> weights;
  final Pass<OutcomeProducts> withTerms;
  final Pass<CellSums> withCells;

  /** The weights are null on a tile where they are 0. */
  public Population(Rows rows, Terms terms, Placing placing, Tile.Derived<double[]> weights) {
    this.placing = placing;
    this.weights = weights;
    withTerms = OutcomeProducts.of(rows, terms, weights, Tile::ones);
    withCells = CellSums.of(rows, placing, weights);
  }
}
