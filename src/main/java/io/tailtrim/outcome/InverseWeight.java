package io.tailtrim.outcome;

import io.tailtrim.propensity.Propensity;
import io.tailtrim.sample.Tile;
import io.tailtrim.stage.Factor;

/** R / (pi s), where s is the probability of the row's own arm. */
public record InverseWeight(Propensity propensity, Observation observation) implements Factor {
  @Override
  public double[] compute(Tile tile) {
    double[] own = tile.get(propensity).own();
    double[] seen = tile.get(observation);
    double[] weights = tile.scratch();
    for (int i = 0, n = tile.size(); i < n; i++) {
      weights[i] = seen[i] / own[i];
    }
    return weights;
  }

  @Override
  public Dependence dependence() {
    return (tile, values, slopes) -> {
      propensity.addSlopes(tile, tile.arm(), -1, values, slopes);
      observation.dependence().addSlopes(tile, values, slopes);
    };
  }
}
