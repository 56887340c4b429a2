package io.tailtrim.learner.surface;

/**
 * A product P that is about to be tried with one more factor, under working weights w and residuals
 * r.
 *
 * @param pull the sum of w P r
 * @param mass the sum of w P²
 */
record ParentProduct(double pull, double mass) {
  /** A child adds nothing if its parent explains all of it but this share. */
  private static final double LEAST_NOVELTY = 1e-4;

  /** A child whose mass is less than this share of its parent's is rounding error. */
  private static final double LEAST_MASS = 1e-9;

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
