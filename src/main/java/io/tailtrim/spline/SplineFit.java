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
import java.util.Optional;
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
  public record Mean(double value, Influence influence, double allowance) {}

  private final SplineDesign design;
  private final Outcome y;
  private final OutcomeProducts withTerms;
  private final CellSums withCells;
  private final Cholesky system;
  private final double noise;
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
    this.withTerms = withTerms;
    this.withCells = withCells;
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
    noise = Math.max(floor, unexplained - system.inverseForm(rest)) / freedom;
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

  /**
   * This fit, or one whose curve is level beyond the point at which it would stray by more than
   * {@code reach} from where the arm's rows left it. A few rows with extreme log-odds, as from a
   * rare level, would otherwise be given outcomes that cannot occur.
   */
  public SplineFit within(double reach) {
    double right = lastKnot(1, reach);
    double left = lastKnot(-1, reach);
    return Double.isInfinite(right) && Double.isInfinite(left)
        ? this
        : new SplineFit(
            design.levelBeyond(side -> side > 0 ? right : left), y, withTerms, withCells);
  }

  /** Infinite where the curve stays within reach for all the rows on that side. */
  private double lastKnot(int side, double reach) {
    double edge = design.edge(side);
    double supported = Knots.step(0);
    while (supported < edge && design.isSupported(side, supported)) {
      supported += Knots.step(supported);
    }
    for (double knot = supported; knot < edge; knot += Knots.step(knot)) {
      if (excursion(side, supported, Math.min(edge, knot + Knots.step(knot))) > reach) {
        return knot;
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  /** How far the fitted curve moves between two points, plus the prior's deviation of that. */
  private double excursion(int side, double from, double to) {
    double[] rises =
        design.columns.stream()
            .mapToDouble(line -> line.at(side, to) - line.at(side, from))
            .toArray();
    return Math.abs(Kernels.dot(rises, ofColumns, design.fitted))
        + Math.sqrt(
            priorVariance * Arrays.stream(rises).skip(design.free).map(rise -> rise * rise).sum());
  }

  /** Whether {@link #within} had to hold the curve level. */
  public boolean isHeld() {
    return design.held;
  }

  /** The variance of the residuals, were it the same in every row. */
  public double noise() {
    return noise;
  }

  /** Y - mu, enlarged for what the fit took from it. The clusters are counted if there are any. */
  public Pass<Tile.Derived<double[]>> unshrunkResiduals(Rows rows, Optional<Long> clusters) {
    return Leverage.corrected(rows, design, system, residuals(), clusters);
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
  public record Influence(
      Tile.Derived<double[]> population,
      double size,
      Tile.Derived<double[]> mu,
      double mean,
      InArm seen,
      Tile.Derived<double[]> a,
      Tile.Derived<double[]> residuals)
      implements Tile.Derived<double[]> {

    /** With other values in place of Y - mu. */
    public Influence withResiduals(Tile.Derived<double[]> others) {
      return new Influence(population, size, mu, mean, seen, a, others);
    }

    /** Without the first part, which is the luck of who is in the population. */
    public Influence onTheseRows() {
      return new Influence(tile -> null, size, mu, mean, seen, a, residuals);
    }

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
