package io.tailtrim.sample;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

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
 * @param origins by name, of the numeric columns that were made from others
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
    PredictionColumns learned,
    List<Variable> balance,
    List<Variable> benchmark,
    Map<String, Origin> origins)
    implements Serializable {

  public static final int NONE = -1;

  /** A position among the numeric or the categorical columns. */
  public record Variable(boolean categorical, int column) implements Serializable {
    /** The row's arm, as a category. */
    public static final Variable ARM = new Variable(true, NONE);
  }

  /**
   * What a column of a curve or an interaction was made from.
   *
   * @param subject its name in the user's words: "age" for each column of a spline of age
   */
  public record Origin(String subject, List<Variable> inputs) implements Serializable {}

  /** With no column that was made from others. */
  public Layout(
      List<String> numbers,
      List<String> categories,
      List<String> outcomes,
      List<String> ids,
      List<Variable> covariates,
      List<Variable> outcomeCovariates,
      int scoreColumn,
      int trimColumn,
      Arms arms,
      PredictionColumns learned,
      List<Variable> balance,
      List<Variable> benchmark) {
    this(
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
        balance,
        benchmark,
        Map.of());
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

  /** What advice calls the column of this name, since no user wrote "spline(age,4)3". */
  public String subject(String name) {
    return origins.containsKey(name) ? origins.get(name).subject() : name;
  }

  /** The columns that were read, and from which these variables were made. */
  public List<Variable> inputs(List<Variable> variables) {
    return variables.stream()
        .flatMap(
            variable ->
                variable.categorical() || !origins.containsKey(name(variable))
                    ? Stream.of(variable)
                    : origins.get(name(variable)).inputs().stream())
        .distinct()
        .toList();
  }

  /** The variables of the propensity model and of the outcome model. */
  public List<Variable> explanatory() {
    return Stream.concat(covariates.stream(), outcomeCovariates.stream()).distinct().toList();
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
        benchmark,
        origins);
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
        rewrite.apply(benchmark),
        origins);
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
        newBenchmark,
        origins);
  }

  public Layout withOutcomes(List<String> newOutcomes) {
    return new Layout(
        numbers,
        categories,
        newOutcomes,
        ids,
        covariates,
        outcomeCovariates,
        scoreColumn,
        trimColumn,
        arms,
        learned,
        balance,
        benchmark,
        origins);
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
        benchmark,
        origins);
  }

  public Layout withLearned(PredictionColumns newLearned) {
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
        benchmark,
        origins);
  }
}
