package io.tailtrim.stage;

import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Tile;
import io.tailtrim.terms.Terms;
import java.io.Serializable;
import java.util.Optional;

/**
 * A model's estimating equations, at given coefficients. The model has one or more indices, each
 * linear in the same terms x, and a row's equations for an index are a number times x. The
 * coefficients of the first index come first. Sampling weights multiply all of it, elsewhere.
 */
public interface Stage extends Serializable {
  Terms terms();

  double[] coefficients();

  default int indices() {
    return coefficients().length / terms().size();
  }

  Stage at(double[] coefficients);

  /** For each index, each row's equations over x. Null where no row of the tile takes part. */
  double[][] scores(Tile tile);

  /** Minus the derivative of score j in index k. */
  double[] curvature(Tile tile, int j, int k);

  /** What the scores are the derivatives of, summed over the tile with the sampling weights. */
  double logLikelihood(Tile tile);

  /** What the scores are proportional to, through which they depend on earlier stages. */
  default Optional<Factor> factor() {
    return Optional.empty();
  }

  /** Refuses a log likelihood so high that it proves that there is nothing to estimate. */
  default void check(double logLikelihood, Profile profile) {}
}
