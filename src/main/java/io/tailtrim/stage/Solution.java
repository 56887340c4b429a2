package io.tailtrim.stage;

import io.tailtrim.linalg.Cholesky;
import io.tailtrim.terms.Terms;
import java.util.BitSet;
import java.util.List;

/**
 * Where a solver stopped.
 *
 * @param iterations those on all the rows
 * @param unbounded the terms whose coefficients have no finite maximum, and were only taken far
 *     enough
 */
public record Solution(double[] coefficients, int iterations, BitSet unbounded) {
  /** A term whose next Newton step would still move an index this far has no finite coefficient. */
  private static final double STILL_MOVING = 0.02;

  /** A far value would magnify the rounding in a step to any size. */
  private static final double MOST_REACH = 1e3;

  static BitSet unbounded(Problem problem, Cholesky hessian, double[] step) {
    Terms terms = problem.start().terms();
    BitSet unbounded = new BitSet();
    for (int at = 0; at < step.length; at++) {
      int j = at % terms.size();
      double reach = j == 0 ? 1 : Math.min(MOST_REACH, terms.term(j).reach());
      if (!problem.fixed().get(at)
          && (hessian.isAliased(at) || Math.abs(step[at]) * reach > STILL_MOVING)) {
        unbounded.set(j);
      }
    }
    return unbounded;
  }

  /** Those but the intercept. */
  public List<Terms.Term> unbounded(Terms terms) {
    return unbounded.stream().filter(j -> j > 0).mapToObj(terms::term).toList();
  }
}
