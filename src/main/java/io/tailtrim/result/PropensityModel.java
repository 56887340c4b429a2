package io.tailtrim.result;

import java.util.List;

/**
 * The fitted propensity. With supplied scores only {@code column} is set, and there are no
 * coefficients.
 */
public record PropensityModel(
    String link,
    String solver,
    String column,
    Boolean converged,
    Integer iterations,
    Double logLikelihood,
    List<Coefficient> coefficients) {

  /** On the user's scale. The error is null where the term separates the arms. */
  public record Coefficient(String term, Double estimate, Double stdError) {}
}
