package io.tailtrim.propensity;

import io.tailtrim.sample.Block;
import io.tailtrim.sample.Cholesky;
import io.tailtrim.sample.Kernels;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Symmetric;
import io.tailtrim.sample.Terms;
import java.util.concurrent.CompletableFuture;

/** One run of Newton steps, a pass each. A step that lowers the likelihood is shortened. */
final class NewtonSteps {
  /** The error in any row's index that may remain after the last step. */
  private static final double INDEX_TOLERANCE = 1e-9;

  /**
   * The squared length of a last step, in standard errors. This ends a fit with a separating term,
   * whose steps never get shorter but stop mattering.
   */
  private static final double DECREMENT_TOLERANCE = 1e-10;

  /** The same for a step with an earlier Hessian, which does not square the error. */
  private static final double STALE_DECREMENT_TOLERANCE = 1e-16;

  /** A Hessian serves again until some index has moved this far. */
  private static final double HESSIAN_LIFE = 0.02;

  /**
   * With this many numeric terms a Hessian costs several gradient passes. It is then kept after a
   * step that moved a typical index little, and for as long as the steps shrink quickly.
   */
  private static final int COSTLY_HESSIAN = 64;

  private static final double TYPICAL_STEP = 0.02;
  private static final double SLOW_RATE = 0.2;
  private static final double RATE_MARGIN = 4;

  /** The share of the log likelihood that its own rounding may account for. */
  private static final double NOISE = 1e-12;

  /** Keeps the pilot's coefficients finite where its few rows happen to separate. */
  private static final double PILOT_RIDGE = 0.01;

  private static final int PILOT_ITERATIONS = 12;

  private final Rows rows;
  private final Terms terms;
  private final Link link;
  private final boolean pilot;
  private final int maxIterations;

  private int iterations;
  private double[] best;
  private double bestValue;
  private double[] step;
  private int shortenings;
  private Symmetric information;
  private Cholesky hessian;
  private double drift;
  private double lastReach;

  private NewtonSteps(Rows rows, Terms terms, Link link, boolean pilot, int maxIterations) {
    this.rows = rows;
    this.terms = terms;
    this.link = link;
    this.pilot = pilot;
    this.maxIterations = maxIterations;
  }

  /** A rough, lightly penalised fit that never fails. */
  static NewtonSteps onPilot(Rows rows, Terms terms, Link link) {
    return new NewtonSteps(rows, terms, link, true, PILOT_ITERATIONS);
  }

  static NewtonSteps onAllRows(Rows rows, Terms terms, Link link, int maxIterations) {
    return new NewtonSteps(rows, terms, link, false, maxIterations);
  }

  CompletableFuture<Solver.Solution> from(double[] start) {
    return evaluate(start, Likelihood.Depth.HESSIAN);
  }

  /**
   * Goes on from a finished pilot fit, whose Hessian, scaled up, is good enough for the first step.
   */
  CompletableFuture<Solver.Solution> after(NewtonSteps pilotFit, double[] start) {
    hessian = new Cholesky(pilotFit.information.times(Block.PILOT_STRIDE), Cholesky.ROUNDING);
    drift = 1;
    return evaluate(start, Likelihood.Depth.GRADIENT);
  }

  private CompletableFuture<Solver.Solution> evaluate(double[] at, Likelihood.Depth depth) {
    if (iterations == maxIterations) {
      if (pilot) {
        return done(best);
      }
      throw Solver.notConverged(iterations);
    }
    iterations++;
    Propensity.Fitted model = new Propensity.Fitted(terms, link, at);
    Summary.Factory<Likelihood> factory = () -> new Likelihood(model, depth);
    return (pilot ? rows.foldPilot(factory) : rows.fold(factory))
        .thenCompose(sums -> advance(at, sums));
  }

  private CompletableFuture<Solver.Solution> advance(double[] at, Likelihood sums) {
    double value = sums.logLikelihood() - (pilot ? penalise(at, sums) : 0);
    if (best != null && !(value >= bestValue - NOISE * (1 + Math.abs(bestValue)))) {
      shortenings++;
      return evaluate(moved(0.5 * Math.pow(0.2, shortenings - 1)), Likelihood.Depth.HESSIAN);
    }
    if (!pilot) {
      Separation.refuseIfComplete(terms, at, value);
    }
    best = at;
    bestValue = value;
    shortenings = 0;
    boolean fresh = sums.depth() != Likelihood.Depth.GRADIENT;
    if (fresh) {
      information = sums.information();
      hessian = new Cholesky(information, Cholesky.ROUNDING);
      drift = 0;
    }
    step = hessian.solve(sums.gradient());
    double decrement = hessian.inverseForm(sums.gradient());
    double reach = terms.reach(step);
    drift += reach;
    // The share of this step that will remain to be taken. The Hessian is wrong by a share of at
    // most about the drift, and the last two steps with it show what that amounts to.
    double rate = fresh ? drift : Math.min(drift, RATE_MARGIN * reach / lastReach);
    lastReach = reach;
    boolean converged =
        pilot
            ? decrement < terms.size()
            : reach * rate < INDEX_TOLERANCE
                || decrement < (fresh ? DECREMENT_TOLERANCE : STALE_DECREMENT_TOLERANCE);
    if (converged) {
      return done(moved(1));
    }
    boolean stillFast =
        fresh ? decrement < TYPICAL_STEP * TYPICAL_STEP * rows.count() : rate < SLOW_RATE;
    boolean reuse = drift < HESSIAN_LIFE || (terms.denseSize() >= COSTLY_HESSIAN && stillFast);
    return evaluate(
        moved(1), reuse && !pilot ? Likelihood.Depth.GRADIENT : Likelihood.Depth.HESSIAN);
  }

  /** Adds the ridge to the derivatives, and returns the penalty. */
  private static double penalise(double[] at, Likelihood sums) {
    double penalty = 0;
    for (int j = 1; j < at.length; j++) {
      penalty += 0.5 * PILOT_RIDGE * at[j] * at[j];
      sums.gradient()[j] -= PILOT_RIDGE * at[j];
      sums.information().addToDiagonal(j, PILOT_RIDGE);
    }
    return penalty;
  }

  private double[] moved(double share) {
    double[] next = best.clone();
    Kernels.addMultiple(next, share, step, next.length);
    return next;
  }

  private CompletableFuture<Solver.Solution> done(double[] coefficients) {
    return CompletableFuture.completedFuture(new Solver.Solution(coefficients, iterations));
  }
}
