package io.tailtrim.simulation;

import io.tailtrim.propensity.Link;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.random.RandomGenerator;

/**
 * Draws the rows of a {@link Pitfall}. Beta scales how strongly the covariates decide treatment.
 */
record PitfallPopulation(Pitfall design, double beta) implements Population {
  private static final int ROWS_FOR_MEANS = 200_000;

  @Override
  public Parameters parameters() {
    return new Parameters(design.label(), null, beta, null, null, null, null);
  }

  @Override
  public List<String> covariates() {
    return IntStream.rangeClosed(1, design.width).mapToObj(j -> "x" + j).toList();
  }

  private Pitfall.Unit unit(RandomGenerator random) {
    double[] draws = new double[design.width];
    Arrays.setAll(draws, j -> random.nextGaussian());
    return design.of(draws);
  }

  private double propensity(Pitfall.Unit unit) {
    return Link.LOGIT.cdf(design.intercept + beta * unit.index());
  }

  @Override
  public Draw draw(RandomGenerator random, int rows) {
    Draw draw = Draw.blank(rows, design.width);
    for (int i = 0; i < rows; i++) {
      Pitfall.Unit unit = unit(random);
      for (int j = 0; j < design.width; j++) {
        draw.columns()[j][i] = unit.covariates()[j];
      }
      draw.columns()[design.width][i] = propensity(unit);
      draw.arms()[i] = random.nextDouble() < propensity(unit) ? 1 : 0;
      draw.outcome()[i] = design.outcome(random, unit.mean() + draw.arms()[i] * design.effect);
    }
    return draw;
  }

  /** From one large draw. Their difference is exact, because every row has the same effect. */
  @Override
  public double[] means(ToDoubleFunction<double[]> tilt) {
    RandomGenerator random = new MersenneTwister(1);
    WeightedMeans means = new WeightedMeans(2);
    for (int i = 0; i < ROWS_FOR_MEANS; i++) {
      Pitfall.Unit unit = unit(random);
      double p = propensity(unit);
      means.add(
          tilt.applyAsDouble(new double[] {1 - p, p}), arm -> unit.mean() + arm * design.effect);
    }
    return means.values();
  }
}
