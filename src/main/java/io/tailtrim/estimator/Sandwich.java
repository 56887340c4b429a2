package io.tailtrim.estimator;

import io.tailtrim.propensity.Information;
import io.tailtrim.propensity.Propensity;
import io.tailtrim.sample.Futures;
import io.tailtrim.sample.Kernels;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.TermMatrix;
import io.tailtrim.sample.Tile;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;

/**
 * The sum over rows of (influence + S'a)^2, where a carries the noise of the fitted propensity.
 * Expanding the square lets one pass find both a and the sum.
 */
final class Sandwich implements Summary<Sandwich> {

  /**
   * When the expansion cancels to less than this share, a second pass sums the squares directly.
   */
  private static final double CANCELLED = 1e-5;

  private final transient Influence influence;
  private final transient Propensity propensity;
  private final transient double[] known;
  private double squares;
  private final double[] withScores;
  private final double[] slopes;

  /**
   * With {@code known} as a, the squares are complete; with null they are of the influence alone.
   */
  Sandwich(Influence influence, Propensity propensity, double[] known) {
    this.influence = influence;
    this.propensity = propensity;
    this.known = known;
    int size = propensity instanceof Propensity.Fitted fitted ? fitted.terms().size() : 0;
    withScores = new double[size];
    slopes = new double[size];
  }

  /** The standard error, with a = H^-1 G and no degrees-of-freedom factor. */
  static CompletableFuture<Double> stdError(Context context, Influence influence) {
    return squares(context, influence, Information::solveHessian)
        .thenApply(sum -> Math.sqrt(sum) / context.rows().count());
  }

  /** The sum of squares, where {@code bread} turns G, the summed slopes times x, into a. */
  static CompletableFuture<Double> squares(
      Context context, Influence influence, BiFunction<Information, double[], double[]> bread) {
    Propensity propensity = context.propensity();
    Rows rows = context.rows();
    return Futures.afterBoth(
        rows.fold(() -> new Sandwich(influence, propensity, null)),
        context.fit().information(),
        (sums, information) -> {
          if (information.isEmpty()) {
            return CompletableFuture.completedFuture(sums.squares);
          }
          double[] a = bread.apply(information.get(), sums.slopes);
          double total =
              sums.squares
                  + 2 * Kernels.dot(a, sums.withScores, a.length)
                  + information.get().scoreSquares(a);
          return total >= CANCELLED * sums.squares
              ? CompletableFuture.completedFuture(total)
              : rows.fold(() -> new Sandwich(influence, propensity, a))
                  .thenApply(direct -> direct.squares);
        });
  }

  @Override
  public void add(Tile tile) {
    int rows = tile.size();
    double[] value = tile.scratch();
    double[] slope = tile.scratch();
    squares += influence.fill(tile, value, slope);
    if (propensity instanceof Propensity.Fitted fitted) {
      TermMatrix x = tile.get(fitted.terms());
      double[] score = tile.get(fitted).score();
      if (known == null) {
        x.addTransposed(slope, slopes);
        Kernels.multiply(slope, value, score, rows);
        x.addTransposed(slope, withScores);
      } else {
        Kernels.multiply(slope, x.times(known), score, rows);
        Kernels.addMultiple(value, 1, slope, rows);
      }
    }
    squares += Kernels.dot(value, value, rows);
  }

  @Override
  public void merge(Sandwich other) {
    squares += other.squares;
    Kernels.addMultiple(withScores, 1, other.withScores, withScores.length);
    Kernels.addMultiple(slopes, 1, other.slopes, slopes.length);
  }
}
