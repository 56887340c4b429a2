package io.tailtrim.sample;

import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * What the columns of a block mean.
 *
 * @param numbers names of the numeric columns
 * @param categories names of the categorical columns
 * @param covariates the propensity model's variables, in the user's order
 * @param scoreColumn the numeric column of supplied scores, or {@link #NONE}
 * @param trimColumn the numeric column that the trim-by-covariate estimators rank, or {@link #NONE}
 * @param learned null without a learner or supplied predictions
 * @param balance further variables whose balance is checked
 * @param benchmark the variables whose strength as confounders is measured
 */
public record Layout(
    List<String> numbers,
    List<String> categories,
    List<String> outcomes,
    List<String> ids,
    List<Variable> covariates,
    List<Variable> outcomeCovariates,
    int scoreColumn,
    int trimColumn,
    Arms arms,
    Learned learned,
    List<Variable> balance,
    List<Variable> benchmark)
    implements Serializable {

  public static final int NONE = -1;

  /** A position among the numeric or the categorical columns. */
  public record Variable(boolean categorical, int column) implements Serializable {
    /** The row's arm, as a category. */
    public static final Variable ARM = new Variable(true, NONE);
  }

  /** Two arms, and nothing learned. */
  public Layout(
      List<String> numbers,
      List<String> categories,
      List<String> outcomes,
      List<String> ids,
      List<Variable> covariates,
      List<Variable> outcomeCovariates,
      int scoreColumn,
      int trimColumn) {
    this(
        numbers,
        categories,
        outcomes,
        ids,
        covariates,
        outcomeCovariates,
        scoreColumn,
        trimColumn,
        Arms.TWO,
        null,
        List.of(),
        List.of());
  }

  public String name(Variable variable) {
    return (variable.categorical() ? categories : numbers).get(variable.column());
  }

  /** The propensity model's variables, or with supplied scores the outcome model's. */
  public List<Variable> confounders() {
    return covariates.isEmpty() ? outcomeCovariates : covariates;
  }

  public Layout withColumns(List<String> newNumbers, List<String> newCategories) {
    return new Layout(
        newNumbers,
        newCategories,
        outcomes,
        ids,
        covariates,
        outcomeCovariates,
        scoreColumn,
        trimColumn,
        arms,
        learned,
        balance,
        benchmark);
  }

  /** With each of the four lists of variables rewritten. */
  public Layout withVariables(UnaryOperator<List<Variable>> rewrite) {
    return new Layout(
        numbers,
        categories,
        outcomes,
        ids,
        rewrite.apply(covariates),
        rewrite.apply(outcomeCovariates),
        scoreColumn,
        trimColumn,
        arms,
        learned,
        rewrite.apply(balance),
        rewrite.apply(benchmark));
  }

  public Layout withChecks(List<Variable> newBalance, List<Variable> newBenchmark) {
    return new Layout(
        numbers,
        categories,
        outcomes,
        ids,
        covariates,
        outcomeCovariates,
        scoreColumn,
        trimColumn,
        arms,
        learned,
        newBalance,
        newBenchmark);
  }

  public Layout withOutcomes(List<String> newOutcomes) {
    return new Layout(numbers, categories, newOutcomes, ids, covariates, outcomeCovariates, scoreColumn, trimColumn, arms, learned, balance, benchmark);
  }

  public Layout withArms(Arms newArms) {
    return new Layout(
        numbers,
        categories,
        outcomes,
        ids,
        covariates,
        outcomeCovariates,
        scoreColumn,
        trimColumn,
        newArms,
        learned,
        balance,
        benchmark);
  }

  public Layout withLearned(Learned newLearned) {
    return new Layout(
        numbers,
        categories,
        outcomes,
        ids,
        covariates,
        outcomeCovariates,
        scoreColumn,
        trimColumn,
        arms,
        newLearned,
        balance,
        benchmark);
  }
}
