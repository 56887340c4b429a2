package io.tailtrim.simulation;

import io.tailtrim.propensity.Link;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.random.RandomGenerator;

/**
 * Forty clusters of very unequal size, each treated whole with the log-odds beta x2 / 2. A cluster
 * has one x2, and each row its own x1; both are standard normal. The outcome is x1 + x2 / 2, plus 1
 * if treated, plus standard normal noise of which a quarter is the cluster's.
 */
record SitePopulation(double beta) implements Population {
  private static final int SITES = 40;

  /**
   * Each cluster is this many times as large as the one before, and the last 20 times the first.
   */
  private static final double GROWTH = 1.08;

  @Override
  public Parameters parameters() {
    return new Parameters("sites", null, beta, null, null, null, null);
  }

  @Override
  public List<String> covariates() {
    return List.of("x1", "x2");
  }

  @Override
  public boolean has(String column) {
    return column.equals(CLUSTER);
  }

  private double propensity(double x2) {
    return Link.LOGIT.cdf(beta * x2 / 2);
  }

  @Override
  public Draw draw(RandomGenerator random, int rows) {
    Draw draw =
        new Draw(new int[rows], new double[rows], new double[3][rows], null, new long[rows]);
    for (int site = 0, i = 0; site < SITES; site++) {
      double x2 = random.nextGaussian();
      int arm = random.nextDouble() < propensity(x2) ? 1 : 0;
      double shared = random.nextGaussian() / 2;
      double share = (StrictMath.pow(GROWTH, site + 1) - 1) / (StrictMath.pow(GROWTH, SITES) - 1);
      for (; i < Math.round(rows * share); i++) {
        double x1 = random.nextGaussian();
        draw.arms()[i] = arm;
        draw.outcome()[i] = x1 + x2 / 2 + arm + shared + Math.sqrt(0.75) * random.nextGaussian();
        draw.columns()[0][i] = x1;
        draw.columns()[1][i] = x2;
        draw.columns()[2][i] = propensity(x2);
        draw.clusters()[i] = site;
      }
    }
    return draw;
  }

  @Override
  public double[] means(ToDoubleFunction<double[]> tilt) {
    WeightedMeans means = new WeightedMeans(2);
    for (int a = -400; a <= 400; a++) {
      double x2 = a / 50.0;
      double p = propensity(x2);
      means.add(
          Math.exp(-0.5 * x2 * x2) * tilt.applyAsDouble(new double[] {1 - p, p}),
          arm -> x2 / 2 + arm);
    }
    return means.values();
  }
}
