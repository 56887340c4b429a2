package io.tailtrim.study;

import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import io.tailtrim.UsageException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;

/**
 * A study's settings, with the defaults filled in and the ranges checked. Each component is the
 * long option of the same name, so the JSON form is a job file. Those with no default stay null.
 */
@JsonNaming(PropertyNamingStrategies.KebabCaseStrategy.class)
public record Settings(
    List<String> outcome,
    String treatment,
    String treated,
    List<String> covariates,
    List<String> categorical,
    List<String> outcomeCovariates,
    String propensity,
    LinkName link,
    Solver solver,
    Integer maxIterations,
    List<String> estimators,
    Integer trim,
    List<Double> tailRange,
    Integer tailCount,
    TailIndex tailIndex,
    Integer pool,
    Double cutoff,
    Double cap,
    String trimColumn,
    Double trimLambda,
    String by,
    String where,
    Double level,
    Missing missing,
    List<String> missingValues,
    List<String> id)
    implements Serializable {

  /** The most rows of one tail or pool that the driver is asked to hold. */
  public static final int MAX_SLICE = 10_000;

  private static final int MAX_TAIL_FACTOR = 400;

  /** The distribution function of the propensity model. */
  public enum LinkName implements Choice {
    LOGIT,
    PROBIT,
    LAPLACE
  }

  /** Who fits the propensity. */
  public enum Solver implements Choice {
    NEWTON,
    MLLIB
  }

  /** One Hill estimate for each tail, or one for both. */
  public enum TailIndex implements Choice {
    SEPARATE,
    COMMON
  }

  /** What becomes of a row with a missing value. */
  public enum Missing implements Choice {
    DROP,
    FAIL
  }

  public Settings {
    outcome = copy(outcome);
    covariates = copy(covariates);
    categorical = copy(categorical);
    outcomeCovariates = copy(outcomeCovariates);
    estimators =
        copy(estimators).stream()
            .flatMap(list -> Arrays.stream(list.split(",", 0)))
            .map(String::strip)
            .toList();
    missingValues = copy(missingValues);
    id = copy(id);
    link = Objects.requireNonNullElse(link, LinkName.LOGIT);
    solver = Objects.requireNonNullElse(solver, Solver.NEWTON);
    maxIterations = Objects.requireNonNullElse(maxIterations, 100);
    tailRange = tailRange == null ? List.of(2.0, 16.0) : List.copyOf(tailRange);
    tailIndex = Objects.requireNonNullElse(tailIndex, TailIndex.SEPARATE);
    pool = Objects.requireNonNullElse(pool, 10);
    cutoff = Objects.requireNonNullElse(cutoff, 0.1);
    cap = Objects.requireNonNullElse(cap, 0.01);
    trimLambda = Objects.requireNonNullElse(trimLambda, 1.0);
    level = Objects.requireNonNullElse(level, 0.95);
    missing = Objects.requireNonNullElse(missing, Missing.DROP);

    require(!outcome.isEmpty(), "Name the outcome column with --outcome.");
    require(treatment != null, "Name the treatment column with --treatment.");
    require(
        !covariates.isEmpty() || propensity != null,
        "Give --covariates to fit the propensity, or --propensity to supply it.");
    require(
        covariates.isEmpty() || propensity == null,
        "Give --covariates or --propensity, not both. With supplied scores, name the terms for the"
            + " outcome model and the balance table in --outcome-covariates.");
    require(
        solver == Solver.NEWTON || link == LinkName.LOGIT,
        "--solver mllib fits only the logit, and --link is "
            + link.label()
            + ". Use --solver newton.");
    require(
        solver == Solver.NEWTON || propensity == null,
        "--solver mllib has nothing to fit, because --propensity supplies the scores.");
    requireCount("--max-iterations", maxIterations, 1);
    requireCount("--trim", trim, 1);
    requireCount("--tail-count", tailCount, 2);
    requireCount("--pool", pool, 1);
    require(
        tailRange.size() == 2
            && tailRange.get(0) > 0
            && tailRange.get(0) <= tailRange.get(1)
            && tailRange.get(1) <= MAX_TAIL_FACTOR,
        "--tail-range is "
            + tailRange
            + ", and must be LO,HI with 0 < LO <= HI <= "
            + MAX_TAIL_FACTOR
            + ".");
    require(
        cutoff > 0 && cutoff < 0.5, "--cutoff is " + cutoff + ", and must lie between 0 and 0.5.");
    require(cap > 0 && cap < 0.5, "--cap is " + cap + ", and must lie between 0 and 0.5.");
    require(
        trimLambda > 0 && Double.isFinite(trimLambda),
        "--trim-lambda is " + trimLambda + ", and must be a positive number.");
    require(
        level > 0 && level < 1,
        "--level is " + level + ", and must lie between 0 and 1, such as 0.95.");
  }

  /** These settings with each list of terms rewritten. */
  public Settings withLists(UnaryOperator<List<String>> rewrite) {
    return new Settings(
        rewrite.apply(outcome),
        treatment,
        treated,
        rewrite.apply(covariates),
        rewrite.apply(categorical),
        rewrite.apply(outcomeCovariates),
        propensity,
        link,
        solver,
        maxIterations,
        estimators,
        trim,
        tailRange,
        tailCount,
        tailIndex,
        pool,
        cutoff,
        cap,
        trimColumn,
        trimLambda,
        by,
        where,
        level,
        missing,
        missingValues,
        rewrite.apply(id));
  }

  private static List<String> copy(List<String> values) {
    return values == null ? List.of() : List.copyOf(values);
  }

  private static void requireCount(String option, Integer value, int least) {
    require(
        value == null || (value >= least && value <= MAX_SLICE),
        option + " is " + value + ", and must be from " + least + " to " + MAX_SLICE + ".");
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new UsageException(message);
    }
  }
}
