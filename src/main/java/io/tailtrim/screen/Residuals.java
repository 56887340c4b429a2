package io.tailtrim.screen;

import io.tailtrim.sample.Tile;
import java.io.Serializable;

/**
 * What one equation of a model leaves unexplained.
 *
 * @param values each row's residual
 * @param variance its variance if the model is right. It is 0 for a row that takes no part, and
 *     null on a tile of such rows
 */
public record Residuals(Tile.Derived<double[]> values, Tile.Derived<double[]> variance)
    implements Serializable {

  /** The variance times the sampling weights: the weights with which the model was fitted. */
  double[] fitWeights(Tile tile) {
    return tile.get(variance) == null ? null : tile.times(tile.get(variance), tile.weights());
  }
}
