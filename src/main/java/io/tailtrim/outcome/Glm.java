package io.tailtrim.outcome;

import io.tailtrim.propensity.Propensity;
import io.tailtrim.sample.Tile;
import io.tailtrim.stage.Factor;
import io.tailtrim.stage.Slopes;
import io.tailtrim.stage.Stage;
import io.tailtrim.terms.Terms;
import java.util.Optional;

/**
 * A generalised linear model, whose equations are u (Y - mu) w.
 *
 * @param weight u, which is 0 for the rows that the model is not fitted to
 * @param unit scales the equations, so that the solver's tolerances do not depend on the unit of Y
 * @param atLimit whether some coefficients stand for infinite ones, so that a probability next to 0
 *     or 1 is that
 */
public record Glm(
    Terms terms,
    Family family,
    Tile.Derived<double[]> response,
    Factor weight,
    double unit,
    double[] coefficients,
    boolean atLimit)
    implements Stage, Prediction {

  /** With the same mean for every row. */
  static Glm flat(
      Terms terms, Family family, Tile.Derived<double[]> response, Factor weight, double mean) {
    double[] start = new double[terms.size()];
    start[0] = family.start(mean);
    return new Glm(
        terms,
        family,
        response,
        weight,
        family == Family.POISSON && mean > 0 ? 1 / mean : 1,
        start,
        false);
  }

  @Override
  public Glm at(double[] other) {
    return at(other, false);
  }

  Glm at(double[] other, boolean limit) {
    return new Glm(terms, family, response, weight, unit, other, limit && family == Family.LOGIT);
  }

  @Override
  public double[] compute(Tile tile) {
    double[] mu = tile.get(terms).times(coefficients);
    for (int i = 0; family != Family.LINEAR && i < tile.size(); i++) {
      mu[i] = family.mean(mu[i]);
      if (atLimit && Math.min(mu[i], 1 - mu[i]) < Propensity.Fitted.SURE) {
        mu[i] = Math.rint(mu[i]);
      }
    }
    return mu;
  }

  private double[] weighted(Tile tile, double[] values) {
    return tile.times(
        tile.times(tile.get(weight), unit == 1 ? tile.ones() : tile.constant(unit)), values);
  }

  private double[] meanSlopes(Tile tile) {
    return family == Family.LINEAR ? tile.ones() : tile.map(tile.get(this), family::slope);
  }

  @Override
  public double[][] scores(Tile tile) {
    return tile.get(weight) == null
        ? null
        : new double[][] {weighted(tile, tile.plus(tile.get(response), -1, tile.get(this)))};
  }

  @Override
  public double[] curvature(Tile tile, int j, int k) {
    return weighted(tile, meanSlopes(tile));
  }

  @Override
  public double logLikelihood(Tile tile) {
    double[] values = tile.get(terms).times(coefficients);
    double[] y = tile.get(response);
    double[] mu = tile.get(this);
    for (int i = 0; i < tile.size(); i++) {
      values[i] = family.logLikelihood(y[i], values[i], mu[i]);
    }
    return tile.total(weighted(tile, values));
  }

  @Override
  public Optional<Factor> factor() {
    return Optional.of(weight);
  }

  @Override
  public void addSlopes(Tile tile, double sign, double[] size, Slopes slopes) {
    if (slopes.wants(this)) {
      slopes.add(this, 0, sign, tile.times(size, meanSlopes(tile)));
    }
  }
}
