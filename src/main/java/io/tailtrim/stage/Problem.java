package io.tailtrim.stage;

import io.tailtrim.DataException;
import io.tailtrim.sample.Block;
import io.tailtrim.sample.Rows;
import io.tailtrim.terms.Terms;
import java.util.BitSet;

/**
 * A likelihood to maximise.
 *
 * @param name what messages call it, such as "propensity fit"
 * @param fixed coefficients that stay as they start, because their terms are collinear
 * @param rarest how many rows the rarest of the values that the model predicts has
 */
public record Problem(
    String name, Rows rows, Stage start, BitSet fixed, long rarest, int maxIterations) {
  private static final int PILOT_LEAST_ROWS = 1_000;
  private static final int PILOT_ROWS_PER_TERM = 5;

  /** In standard deviations of the other values. */
  private static final double FAR = 1e4;

  /** Whether some rows lie so far out that they need the solver's care. */
  public static boolean hasFarRows(Terms terms) {
    return terms.farthest() > FAR;
  }

  /**
   * Whether the pilot sample has enough rows to speak for all, given how many the rarest value has.
   */
  public static boolean pilotHelps(Rows rows, Terms terms, long rarest) {
    return rows.count() / Block.PILOT_STRIDE >= PILOT_LEAST_ROWS
        && rarest / Block.PILOT_STRIDE >= (long) PILOT_ROWS_PER_TERM * terms.size()
        && !hasFarRows(terms);
  }

  public Problem from(double[] coefficients) {
    return new Problem(name, rows, start.at(coefficients), fixed, rarest, maxIterations);
  }

  DataException notConverged(int iterations) {
    return new DataException(
        "The "
            + name
            + " did not converge in "
            + iterations
            + (iterations == 1 ? " iteration" : " iterations")
            + (hasFarRows(start.terms())
                ? ". Look for extreme values in the covariates"
                : ". Simplify the covariates")
            + ", or raise --max-iterations.");
  }
}
