package io.tailtrim.estimator;

import io.tailtrim.propensity.Propensity;
import io.tailtrim.propensity.Scores;
import io.tailtrim.sample.Tile;

/** Z = h (Y - center) for each row. */
public record WeightedOutcome(Propensity propensity, int outcome, double center)
    implements Tile.Derived<double[]> {

  @Override
  public double[] compute(Tile tile) {
    Scores scores = tile.get(propensity);
    double sign = scores.sign();
    double[] own = scores.own();
    double[] z = tile.outcomes(outcome, center);
    for (int i = 0, n = tile.size(); i < n; i++) {
      z[i] = sign * z[i] / own[i];
    }
    return z;
  }
}
