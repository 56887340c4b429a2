package io.tailtrim.propensity;

import io.tailtrim.DataException;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Terms;
import java.util.concurrent.CompletableFuture;

/** Finds the maximum-likelihood coefficients of terms that are not collinear. */
public interface Solver {

  /** Coefficients on the standardised terms, and the iterations on all rows that found them. */
  record Solution(double[] coefficients, int iterations) {}

  CompletableFuture<Solution> solve(Rows rows, Terms terms, Link link);

  static DataException notConverged(int iterations) {
    return new DataException(
        "The propensity fit did not converge in "
            + iterations
            + (iterations == 1 ? " iteration" : " iterations")
            + ". Simplify the covariates, or raise --max-iterations.");
  }
}
