package io.tailtrim.diagnostic;

import io.tailtrim.propensity.Propensity;
import io.tailtrim.sample.Tile;

/** Each row's weight |h|. */
record Weights(Propensity propensity) implements Tile.Derived<double[]> {
  @Override
  public double[] compute(Tile tile) {
    double[] own = tile.get(propensity).own();
    double[] weights = tile.scratch();
    for (int i = 0, n = tile.size(); i < n; i++) {
      weights[i] = 1 / own[i];
    }
    return weights;
  }
}
