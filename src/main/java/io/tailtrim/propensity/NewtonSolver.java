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
  private static final int HESSIAN_ROWS_PER_TERM = 50;

  /** Whether the smaller arm has enough pilot rows for this many terms. */
  static boolean pilotHelps(Profile profile, int terms) {

    return profile.rows() / Block.PILOT_STRIDE >= PILOT_LEAST_ROWS
        && smallerArmInPilot(profile) >= (long) PILOT_ROWS_PER_TERM * terms;
  }

  @Override
  public CompletableFuture<Solution> solve(Rows rows, Terms terms, Link link) {
    double[] flat = new double[terms.size()];
    flat[0] = link.quantile((double) rows.profile().rows(true) / rows.count());
    Profile profile = rows.profile();
    NewtonSteps exact = NewtonSteps.onAllRows(rows, terms, link, maxIterations);
    if (!pilotHelps(profile, terms.size())) {
      return exact.from(withSureLevels(flat, profile, terms, link));
    }
    NewtonSteps pilot = NewtonSteps.onPilot(rows, terms, link);
    boolean trustHessian =
        smallerArmInPilot(profile) >= (long) HESSIAN_ROWS_PER_TERM * terms.size();
    return pilot
        .from(flat)
        .thenCompose(
            guess -> {
              double[] start = withSureLevels(guess.coefficients(), profile, terms, link);
              return trustHessian ? exact.after(pilot, start) : exact.from(start);
            });
  }

  private static long smallerArmInPilot(Profile profile) {
    return Math.min(profile.rows(true), profile.rows(false)) / Block.PILOT_STRIDE;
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
