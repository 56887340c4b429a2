package io.tailtrim.stage;

import io.tailtrim.linalg.Cholesky;
import io.tailtrim.sample.Pass;
import java.util.BitSet;

/**
 * What a likelihood says at its maximum.
 *
 * @param hessian the observed information H, factorised
 * @param unbounded as in {@link Solution}
 */
public record Information(double logLikelihood, Cholesky hessian, BitSet unbounded) {
  /** The squared distance from the maximum, in standard errors, that any solver must reach. */
  private static final double CLOSE_ENOUGH = 1e-4;

  /** Also checks that the stage is at the maximum. */
  public static Pass<Information> of(Problem problem, Stage solved, int iterations) {
    return problem
        .rows()
        .fold(() -> new Likelihood(solved, true))
        .map(
            sums -> {
              solved.check(sums.value, problem.rows().profile());
              Cholesky hessian = new Cholesky(sums.information.whole(), problem.fixed());
              if (!(hessian.inverseForm(sums.gradient) < CLOSE_ENOUGH)) {
                throw problem.notConverged(iterations);
              }
              return new Information(
                  sums.value,
                  hessian,
                  Solution.unbounded(problem, hessian, hessian.solve(sums.gradient)));
            });
  }
}
