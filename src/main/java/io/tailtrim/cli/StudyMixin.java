package io.tailtrim.cli;

import static io.tailtrim.cli.EstimatorMixin.ifGiven;

import io.tailtrim.Study;
import picocli.CommandLine.Option;

/** The options that say what each column is for. Lists are split once the header is known. */
final class StudyMixin {
  @Option(
      names = "--outcome",
      order = 2,
      paramLabel = "COLS",
      description = "One or more outcome columns: numbers, booleans or yes/no.")
  private String[] outcome = {};

  @Option(
      names = "--treatment",
      order = 3,
      paramLabel = "COL",
      description = "A column with two values.")
  private String treatment;

  @Option(
      names = "--treated",
      order = 4,
      paramLabel = "VALUE",
      description = "The value that means treated, unless it is 1, true, yes or treated.")
  private String treated;

  @Option(
      names = "--covariates",
      order = 5,
      paramLabel = "TERMS",
      description =
          "The propensity model: columns, powers such as age^2, or Spark SQL expressions.")
  private String[] covariates = {};

  @Option(
      names = "--categorical",
      order = 6,
      paramLabel = "COLS",
      description = "Numeric covariates to take as categories. Text always is.")
  private String[] categorical = {};

  @Option(
      names = "--propensity",
      order = 7,
      paramLabel = "COL",
      description = "A column of known scores, in place of --covariates.")
  private String propensity;

  @Option(
      names = "--outcome-covariates",
      order = 8,
      paramLabel = "TERMS",
      description = "The outcome model of aipw (default: the covariates).")
  private String[] outcomeCovariates = {};

  @Option(
      names = "--link",
      order = 9,
      paramLabel = "LINK",
      description = "logit (default), probit or laplace.")
  private String link;

  @Option(
      names = "--solver",
      order = 10,
      paramLabel = "NAME",
      description = "newton (default) or mllib.")
  private String solver;

  @Option(
      names = "--max-iterations",
      order = 11,
      paramLabel = "N",
      description = "The most Newton steps (default: 100).")
  private Integer maxIterations;

  @Option(
      names = "--by",
      order = 12,
      paramLabel = "COL",
      description = "Analyse each value of this column separately.")
  private String by;

  @Option(
      names = "--where",
      order = 13,
      paramLabel = "EXPR",
      description = "Use only the rows that meet this Spark SQL condition.")
  private String where;

  @Option(
      names = "--missing",
      order = 14,
      paramLabel = "HOW",
      description = "drop (default) or fail, when a row lacks a value.")
  private String missing;

  @Option(
      names = "--missing-values",
      order = 15,
      split = ",",
      paramLabel = "VALUE",
      description = "Further values that mean no value, such as -99.")
  private String[] missingValues = {};

  @Option(
      names = "--trim-column",
      order = 30,
      paramLabel = "COL",
      description = "What the trim-covariate estimators rank.")
  private String trimColumn;

  @Option(
      names = "--id",
      order = 44,
      paramLabel = "COLS",
      description = "Columns that identify a row in the scores and among the trimmed.")
  private String[] id = {};

  Study build(Study.Builder study) {
    ifGiven(link, study::link);
    ifGiven(solver, study::solver);
    ifGiven(maxIterations, study::maxIterations);
    ifGiven(missing, study::missing);
    return study
        .outcome(outcome)
        .treatment(treatment)
        .treated(treated)
        .covariates(covariates)
        .categorical(categorical)
        .propensity(propensity)
        .outcomeCovariates(outcomeCovariates)
        .by(by)
        .where(where)
        .missingValues(missingValues)
        .trimColumn(trimColumn)
        .id(id)
        .build();
  }
}
