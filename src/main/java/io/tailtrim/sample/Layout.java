package io.tailtrim.sample;

import java.io.Serializable;
import java.util.List;

/**
 * What the columns of a block mean.
 *
 * @param numbers names of the numeric columns
 * @param categories names of the categorical columns
 * @param covariates the propensity model's variables, in the user's order
 * @param scoreColumn the numeric column of supplied scores, or {@link #NONE}
 * @param trimColumn the numeric column that the trim-by-covariate estimators rank, or {@link #NONE}
 */
public record Layout(
    List<String> numbers,
    List<String> categories,
    List<String> outcomes,
    List<String> ids,
    List<Variable> covariates,
    List<Variable> outcomeCovariates,
    int scoreColumn,
    int trimColumn)
    implements Serializable {

  public static final int NONE = -1;

  /** A position among the numeric or the categorical columns. */
  public record Variable(boolean categorical, int column) implements Serializable {}

  public String name(Variable variable) {
    return (variable.categorical() ? categories : numbers).get(variable.column());
  }
}
