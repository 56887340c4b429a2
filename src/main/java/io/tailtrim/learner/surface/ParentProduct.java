package io.tailtrim.learner.surface;

import io.tailtrim.learner.FeatureRows;
import io.tailtrim.learner.Loss;

/**
 * A product P that is about to be tried with one more factor, under working weights w and residuals
 * r.
 *
 * @param pulls each row's w P r, whose sum is {@code pull}
 * @param masses each row's w P², whose sum is {@code mass}
 */
record ParentProduct(double[] pulls, double[] masses, double pull, double mass) {
  /** A child adds nothing if its parent explains all of it but this share. */
  private static final double LEAST_NOVELTY = 1e-4;

  /** A child whose mass is less than this share of its parent's is rounding error. */
  private static final double LEAST_MASS = 1e-9;

  static ParentProduct of(FactorProduct product, FeatureRows rows, Loss.Working working) {
    double[] pulls = new double[rows.size()];
    double[] masses = new double[rows.size()];
    product.evaluate(rows, masses);
    double pull = 0;
    double mass = 0;
    for (int i = 0; i < pulls.length; i++) {
      double weighted = working.weights()[i] * masses[i];
      pulls[i] = weighted * working.residuals()[i];
      masses[i] *= weighted;
      pull += pulls[i];
      mass += masses[i];
    }
    return new ParentProduct(pulls, masses, pull, mass);
  }

  /**
   * How much the child P f lowers the sum of squares once P is fitted. The arguments are the sums
   * of w P f r, w P² f and w P² f².
   */
  double gain(double childPull, double shared, double childMass) {
    double newPull = childPull - shared * pull / mass;
    double newMass = childMass - shared * shared / mass;
    return newMass > LEAST_NOVELTY * childMass && childMass > LEAST_MASS * mass
        ? newPull * newPull / newMass
        : 0;
  }
}
