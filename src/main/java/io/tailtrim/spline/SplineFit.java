package io.tailtrim.spline;

import io.tailtrim.linalg.Cholesky;
import io.tailtrim.linalg.Kernels;
import io.tailtrim.outcome.InArm;
import io.tailtrim.outcome.Outcome;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Tile;
import io.tailtrim.terms.OutcomeProducts;
import io.tailtrim.terms.Terms;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The penalised regression of an outcome on w and the spline within one arm, and the means that
 * follow from it.
 */
public final class SplineFit {
  /** The penalties tried are 10^(j/4). */
  private static final int LEAST_STEP = -8;

  private static final int MOST_STEP = 32;

  /**
   * Of the penalties whose restricted log likelihood is this close to the highest, the smallest is
   * taken.
   */
  private static final double CLOSE = 0.5;

  /** Below this share of the outcome's squares, what w leaves is rounding. */
  private static final double EXACT = 1e-12;

  /** A penalty under which the spline is 0. */
  private static final double ENDLESS = 1e200;

  /**
   * The mean prediction over some rows.
   *
   * @param allowance the variance that the prior on the curve adds, over the stretch that the arm
   *     did not cover
   */
  public record Mean(double value, Tile.Derived<double[]> influence, double allowance) {}

  private final SplineDesign design;
  private final Outcome y;
  private final Cholesky system;
  private final double[] ofTerms;
  private final double[] ofColumns;
  private final double priorVariance;
  private final Tile.Derived<double[]> prediction;

  /** Its sums take the same pass as those of the design. */
  public static Pass<SplineFit> of(
      Rows rows, Pass<SplineDesign> design, Terms terms, InArm seen, Placing placing, Outcome y) {
    Pass<OutcomeProducts> withTerms = OutcomeProducts.of(rows, terms, seen::weighted, y);
    Pass<CellSums> withCells =
        CellSums.of(
            rows,
            placing,
            tile -> tile.arm() == seen.arm() ? tile.times(seen.weighted(tile), tile.get(y)) : null);
    return Pass.afterAll(
        List.of(design, withTerms, withCells),
        () -> new SplineFit(design.value(), y, withTerms.value(), withCells.value()));
  }

  private SplineFit(SplineDesign design, Outcome y, OutcomeProducts withTerms, CellSums withCells) {
    this.design = design;
    this.y = y;
    double[] rest = design.project(withTerms.withTerms(), withCells);
    double unexplained =
        withTerms.squares() - design.terms.gram().inverseForm(withTerms.withTerms());
    double freedom = (double) (design.rows - design.terms.gram().rank() - design.free);
    double floor = EXACT * withTerms.squares();
    boolean exact = unexplained - design.penalised(ENDLESS).inverseForm(rest) <= floor;
    double penalty = exact ? ENDLESS : penalty(rest, unexplained, floor, freedom);
    system = design.penalised(penalty);
    priorVariance =
        exact ? 0 : Math.max(floor, unexplained - system.inverseForm(rest)) / (freedom * penalty);
    ofColumns = system.solve(rest);
    ofTerms = design.terms.unseen().fill(design.coefficients(withTerms.withTerms(), ofColumns));
    prediction = design.surface(ofTerms, ofColumns);
  }

  /** The sum of ln(1 + s/penalty) over the eigenvalues s is a log determinant, up to a constant. */
  private double penalty(double[] rest, double unexplained, double floor, double freedom) {
    double[] penalties =
        IntStream.rangeClosed(LEAST_STEP, MOST_STEP)
            .mapToDouble(j -> Math.pow(10, j / 4.0))
            .toArray();
    double[] likelihoods =
        Arrays.stream(penalties)
            .map(
                penalty -> {
                  Cholesky trial = design.penalised(penalty);
                  return -0.5
                      * (freedom * Math.log(Math.max(floor, unexplained - trial.inverseForm(rest)))
                          + trial.logDeterminant()
                          - (trial.rank() - design.free) * Math.log(penalty));
                })
            .toArray();
    double highest = Arrays.stream(likelihoods).max().orElseThrow();
    return penalties[
        IntStream.range(0, penalties.length)
            .filter(j -> likelihoods[j] >= highest - CLOSE)
            .findFirst()
            .orElse(0)];
  }

  /** Of the outcome from its center, for rows of any arm. */
  public Tile.Derived<double[]> prediction() {
    return prediction;
  }

  public Tile.Derived<double[]> residuals() {
    Outcome outcome = y;
    Tile.Derived<double[]> mu = prediction;
    return tile -> tile.plus(tile.get(outcome), -1, tile.get(mu));
  }

  /** The sum of tau mu, where tau is a row's weight in the population over the population's. */
  public static Pass<Mean> mean(Pass<SplineFit> fit, Population over) {
    return Pass.afterAll(
        List.of(fit, over.withTerms, over.withCells),
        () ->
            fit.value()
                .mean(over.weights, over.withTerms.value().withTerms(), over.withCells.value()));
  }

  private Mean mean(Tile.Derived<double[]> population, double[] withTerms, CellSums withCells) {
    double size = withTerms[0];
    double[] withColumns =
        design.columns.stream().mapToDouble(column -> column.total(withCells)).toArray();
    double mean =
        (Kernels.dot(withTerms, ofTerms, ofTerms.length)
                + Kernels.dot(withColumns, ofColumns, design.fitted))
            / size;
    // The mean is the sum of a Y over the arm's rows, where a is a combination of w and the fitted
    // columns.
    double[] target = design.terms.unseen().fold(withTerms);
    double[] aOfColumns = system.solve(design.project(target, withCells));
    double[] aOfTerms = design.coefficients(target, aOfColumns);
    double uncovered = 0;
    for (int j = design.free; j < withColumns.length; j++) {
      double gap =
          withColumns[j]
              - Kernels.dot(design.withTerms[j], aOfTerms, aOfTerms.length)
              - Kernels.dot(design.products.row(j), aOfColumns, design.fitted);
      uncovered += gap * gap;
    }
    return new Mean(
        mean,
        new Influence(
            population,
            size,
            prediction,
            mean,
            design.terms.weight(),
            design.surface(aOfTerms, aOfColumns),
            residuals()),
        priorVariance * uncovered / (size * size));
  }

  /** tau (mu - mean) + a (Y - mu). */
  private record Influence(
      Tile.Derived<double[]> population,
      double size,
      Tile.Derived<double[]> mu,
      double mean,
      InArm seen,
      Tile.Derived<double[]> a,
      Tile.Derived<double[]> residuals)
      implements Tile.Derived<double[]> {
    @Override
    public double[] compute(Tile tile) {
      double[] tau = tile.get(population);
      double[] sum = tile.constant(0);
      if (tau != null) {
        double[] gaps = tile.plus(tile.get(mu), -mean, tile.ones());
        Kernels.addMultiple(sum, 1 / size, tile.times(tau, gaps), tile.size());
      }
      if (tile.arm() == seen.arm()) {
        double[] noise = tile.times(tile.get(a), tile.get(residuals));
        Kernels.addMultiple(sum, 1 / size, tile.times(seen.weighted(tile), noise), tile.size());
      }
      return sum;
    }
  }
}
