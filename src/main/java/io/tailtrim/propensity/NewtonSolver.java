package io.tailtrim.propensity;

import io.tailtrim.sample.Block;
import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Terms;
import java.util.concurrent.CompletableFuture;

/** Newton's method, started from a fit on the pilot sample where that is large enough to help. */
public record NewtonSolver(int maxIterations) implements Solver {
  private static final int PILOT_LEAST_ROWS = 1_000;
  private static final int PILOT_ROWS_PER_TERM = 5;

  /** Whether the smaller arm has enough pilot rows for this many terms. */
  static boolean pilotHelps(Profile profile, int terms) {
    long smallerArm = Math.min(profile.rows(true), profile.rows(false));
    return profile.rows() / Block.PILOT_STRIDE >= PILOT_LEAST_ROWS
        && smallerArm / Block.PILOT_STRIDE >= (long) PILOT_ROWS_PER_TERM * terms;
  }

  @Override
  public CompletableFuture<Solution> solve(Rows rows, Terms terms, Link link) {
    double[] flat = new double[terms.size()];
    flat[0] = link.quantile((double) rows.profile().rows(true) / rows.count());
    CompletableFuture<double[]> start =
        pilotHelps(rows.profile(), terms.size())
            ? NewtonSteps.onPilot(rows, terms, link).from(flat).thenApply(Solution::coefficients)
            : CompletableFuture.completedFuture(flat);
    return start.thenCompose(
        guess ->
            NewtonSteps.onAllRows(rows, terms, link, maxIterations)
                .from(withSureLevels(guess, rows.profile(), terms, link)));
  }

  /**
   * A level seen in one arm only has an infinite coefficient, toward which Newton would creep for
   * some thirty passes. It starts there instead.
   */
  private static double[] withSureLevels(double[] guess, Profile profile, Terms terms, Link link) {
    double[] start = guess.clone();
    for (int j = 1; j < terms.size(); j++) {
      Terms.Term term = terms.term(j);
      if (term.level() != null) {
        int side = Separation.side(profile, term.variable().column(), term.level());
        if (side != 0) {
          start[j] = side * link.sureIndex();
        }
      }
    }
    return start;
  }
}
