package io.tailtrim.stage;

import io.tailtrim.linalg.Cholesky;
import io.tailtrim.linalg.Kernels;
import io.tailtrim.linalg.SymmetricMatrix;
import io.tailtrim.sample.Block;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Summary;
import io.tailtrim.terms.Terms;

/**
 * Newton's method, a pass a step, started from a fit on the pilot sample where that is large enough
 * to help. A step that lowers the likelihood is shortened.
 */
public final class Newton {
  /** The error in any row's index that may remain after the last step. */
  private static final double INDEX_TOLERANCE = 1e-9;

  /**
   * The squared length of a last step, in standard errors. This ends a fit with a separating term,
   * whose steps never get shorter but stop mattering.
   */
  private static final double DECREMENT_TOLERANCE = 1e-10;

  /**
   * A row R deviations out holds its coefficient back until it is all but certain of its arm. On
   * the way the squared step dips to about 4 g / R, where g is the other rows' gradient, and then
   * grows again. A tolerance of this over R stays below that dip for any g that matters.
   */
  private static final double FAR_TOLERANCE = 1e-6;

  /** The same for a step with an earlier Hessian, which does not square the error. */
  private static final double STALE_DECREMENT_TOLERANCE = 1e-16;

  /** A Hessian serves again until some index has moved this far. */
  private static final double HESSIAN_LIFE = 0.02;

  /**
   * With this many numeric terms, over all the indices, a Hessian costs several gradient passes. It
   * is then kept after a step that moved a typical index little, and for as long as the steps
   * shrink quickly.
   */
  private static final int COSTLY_HESSIAN = 60;

  private static final double TYPICAL_STEP = 0.02;
  private static final double SLOW_RATE = 0.2;
  private static final double RATE_MARGIN = 4;

  /** The share of the log likelihood that its own rounding may account for. */
  private static final double NOISE = 1e-12;

  /** A rejected step keeps at most this share of its length, and this where the tangents fail. */
  private static final double MOST_KEPT = 0.95;

  private static final double FALLBACK = 0.1;

  /** Keeps the pilot's coefficients finite where its few rows happen to separate. */
  private static final double PILOT_RIDGE = 0.01;

  private static final int PILOT_ITERATIONS = 12;

  /**
   * With this many pilot rows for each term, its Hessian is good enough for the first full step.
   */
  private static final int HESSIAN_ROWS_PER_TERM = 50;

  private final Problem problem;
  private final Terms terms;
  private final boolean pilot;
  private int iterations;
  private double[] best;
  private double bestValue;
  private double[] step;
  private double share;
  private double slope;
  private SymmetricMatrix information;
  private Cholesky hessian;
  private double drift;
  private double lastReach;

  private Newton(Problem problem, boolean pilot) {
    this.problem = problem;
    this.terms = problem.start().terms();
    this.pilot = pilot;
  }

  public static Pass<Solution> solve(Problem problem) {
    Newton exact = new Newton(problem, false);
    double[] start = problem.start().coefficients();
    if (!Problem.pilotHelps(problem.rows(), exact.terms, problem.rarest())) {
      return exact.evaluate(start, true);
    }
    Newton rough = new Newton(problem, true);
    return rough
        .evaluate(start, true)
        .then(
            guess -> {
              if (problem.rarest() / Block.PILOT_STRIDE
                  < (long) HESSIAN_ROWS_PER_TERM * exact.terms.size()) {
                return exact.evaluate(guess.coefficients(), true);
              }
              exact.hessian =
                  new Cholesky(rough.information.times(Block.PILOT_STRIDE), problem.fixed());
              exact.drift = 1;
              return exact.evaluate(guess.coefficients(), false);
            });
  }

  /** Goes on from another solver's coefficients, on all the rows. */
  public static Pass<Solution> finish(Problem problem) {
    return new Newton(problem, false).evaluate(problem.start().coefficients(), true);
  }

  private Pass<Solution> evaluate(double[] at, boolean withHessian) {
    if (iterations == (pilot ? PILOT_ITERATIONS : problem.maxIterations())) {
      if (pilot) {
        return done(best);
      }
      throw problem.notConverged(iterations);
    }
    iterations++;
    Stage stage = problem.start().at(at);
    Summary.Factory<Likelihood> factory = () -> new Likelihood(stage, withHessian);
    return (pilot ? problem.rows().foldPilot(factory) : problem.rows().fold(factory))
        .then(sums -> advance(stage, sums));
  }

  private Pass<Solution> advance(Stage stage, Likelihood sums) {
    double[] at = stage.coefficients();
    boolean fresh = sums.information != null;
    SymmetricMatrix curvature = fresh ? sums.information.whole() : information;
    double value = sums.value - (pilot ? penalise(at, sums.gradient, curvature) : 0);
    if (best != null && !(value >= bestValue - NOISE * (1 + Math.abs(bestValue)))) {
      share = shortened(value, sums.gradient);
      return evaluate(moved(share), true);
    }
    if (!pilot) {
      stage.check(value, problem.rows().profile());
    }
    best = at;
    bestValue = value;
    share = 1;
    if (fresh) {
      information = curvature;
      hessian = new Cholesky(information, problem.fixed());
      drift = 0;
    }
    step = hessian.solve(sums.gradient);
    double decrement = hessian.inverseForm(sums.gradient);
    slope = decrement;
    double reach = terms.reach(step);
    drift += reach;
    // The share of this step that will remain to be taken. The Hessian is wrong by a share of at
    // most about the drift, and the last two steps with it show what that amounts to.
    double rate = fresh ? drift : Math.min(drift, RATE_MARGIN * reach / lastReach);
    lastReach = reach;
    double tolerance =
        Math.min(
            fresh ? DECREMENT_TOLERANCE : STALE_DECREMENT_TOLERANCE,
            FAR_TOLERANCE / terms.farthest());
    if (pilot ? decrement < at.length : reach * rate < INDEX_TOLERANCE || decrement < tolerance) {
      return done(moved(1));
    }
    boolean isShort = decrement < TYPICAL_STEP * TYPICAL_STEP * problem.rows().count();
    // A Hessian found while the steps are long would soon be stale, so the pilot's takes one more.
    boolean onPilots = information == null && iterations == 1 && !isShort;
    boolean stillFast = fresh ? isShort : rate < SLOW_RATE || onPilots;
    boolean costly =
        stage.indices() * terms.denseSize() >= COSTLY_HESSIAN && !Problem.hasFarRows(terms);
    return evaluate(moved(1), pilot || !(drift < HESSIAN_LIFE || (costly && stillFast)));
  }

  /**
   * Where the tangents at the two ends of a rejected step meet. That is halfway on a parabola, and
   * just at the wall where a far row passes to the wrong side.
   */
  private double shortened(double value, double[] gradient) {
    double slopeThere = Kernels.dot(gradient, step, step.length);
    double meeting = (value - bestValue - share * slopeThere) / (slope - slopeThere);
    return meeting > 0 && meeting < MOST_KEPT * share ? meeting : FALLBACK * share;
  }

  /** Adds the ridge to the derivatives, and returns the penalty. */
  private double penalise(double[] at, double[] gradient, SymmetricMatrix curvature) {
    double penalty = 0;
    for (int j = 0; j < at.length; j++) {
      if (j % terms.size() != 0) {
        penalty += 0.5 * PILOT_RIDGE * at[j] * at[j];
        gradient[j] -= PILOT_RIDGE * at[j];
        curvature.addToDiagonal(j, PILOT_RIDGE);
      }
    }
    return penalty;
  }

  private double[] moved(double part) {
    double[] next = best.clone();
    Kernels.addMultiple(next, part, step, next.length);
    return next;
  }

  private Pass<Solution> done(double[] coefficients) {
    return Pass.of(
        new Solution(coefficients, iterations, Solution.unbounded(problem, hessian, step)));
  }
}
