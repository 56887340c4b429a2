package io.tailtrim.estimator;

import io.tailtrim.propensity.Propensity;
import io.tailtrim.sample.Kernels;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.TermMatrix;
import io.tailtrim.sample.Tile;

/**
 * The sum of (1 - weight) w for one arm: what its weighted rows lack of the whole sample's terms,
 * and so how much the noise of its outcome model matters. The pool's weight is known only after the
 * pass, so the pool's own rows are summed apart.
 */
final class Shortfall implements Summary<Shortfall> {
  private final transient Propensity propensity;
  private final transient OutcomeModels.Prediction prediction;
  private final transient double threshold;
  private final double[] beforePool;
  private final double[] ownInPool;

  Shortfall(Propensity propensity, OutcomeModels.Prediction prediction, double threshold) {
    this.propensity = propensity;
    this.prediction = prediction;
    this.threshold = threshold;
    beforePool = new double[prediction.terms().size()];
    ownInPool = new double[beforePool.length];
  }

  @Override
  public void add(Tile tile) {
    TermMatrix w = tile.get(prediction.terms());
    double[] lack = tile.constant(1);
    if (tile.treated() == prediction.arm()) {
      double[] s = tile.get(propensity).own();
      double[] inPool = null;
      for (int i = 0; i < tile.size(); i++) {
        if (s[i] > threshold) {
          lack[i] -= 1 / s[i];
        } else {
          inPool = inPool == null ? tile.constant(0) : inPool;
          inPool[i] = 1;
        }
      }
      if (inPool != null) {
        w.addTransposed(inPool, ownInPool);
      }
    }
    w.addTransposed(lack, beforePool);
  }

  @Override
  public void merge(Shortfall other) {
    Kernels.addMultiple(beforePool, 1, other.beforePool, beforePool.length);
    Kernels.addMultiple(ownInPool, 1, other.ownInPool, ownInPool.length);
  }

  double[] given(double poolWeight) {
    double[] sum = beforePool.clone();
    Kernels.addMultiple(sum, -poolWeight, ownInPool, sum.length);
    return sum;
  }
}
