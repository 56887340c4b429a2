package io.tailtrim.study;

import java.util.ArrayList;
import java.util.List;

/** What each column is for. */
public final class ColumnOptions {
  private static final OptionGroup GROUP = new OptionGroup(Topic.COLUMNS);
  private static final List<Option<List<String>>> TERM_LISTS = new ArrayList<>();

  public static final Option<List<String>> OUTCOME =
      terms(
          Topic.COMMON,
          "outcome",
          "COLS",
          "One or more outcome columns: numbers, booleans or yes/no.");

  public static final Option<String> EVENT =
      text(
          Topic.COLUMNS,
          "event",
          "VALUE",
          "The value of a two-valued outcome that counts as 1, such as dead.");

  public static final Option<String> TREATMENT =
      text(Topic.COMMON, "treatment", "COL", "A column with two values, or more with --control.");

  public static final Option<String> TREATED =
      text(
          Topic.COLUMNS,
          "treated",
          "VALUE",
          "The value that means treated, unless it is 1, true, yes or treated.");

  public static final Option<String> CONTROL =
      text(
          Topic.COLUMNS,
          "control",
          "VALUE",
          "The control arm. Every other value of the treatment is compared with it.");

  public static final Option<List<String>> COVARIATES =
      terms(
          Topic.COMMON,
          "covariates",
          "TERMS",
          "The propensity model: columns, age^2, a:b, factor(x), spline(x), or Spark SQL expressions.");

  public static final Option<String> FORMULA =
      text(
          Topic.COMMON,
          "formula",
          "FORMULA",
          "In place of --covariates, the model in R's notation, such as \"d ~ age*educ + factor(race)\".");

  public static final Option<List<String>> CATEGORICAL =
      terms(
          Topic.MODELS,
          "categorical",
          "COLS",
          "Numeric covariates to take as categories. Text always is.");

  public static final Option<List<String>> OUTCOME_COVARIATES =
      terms(
          Topic.MODELS,
          "outcome-covariates",
          "TERMS",
          "The terms of the outcome model (default: the covariates).");

  public static final Option<String> PROPENSITY =
      text(
          Topic.MODELS, "propensity", "COL", "A column of known scores, in place of --covariates.");

  public static final Option<List<String>> PREDICTIONS =
      terms(
          Topic.MODELS,
          "predictions",
          "C0,C1",
          "With --propensity: your own predicted outcome under control and under treatment.");

  public static final Option<String> WEIGHTS =
      text(Topic.COMMON, "weights", "TERM", "Sampling weights: a column or an expression.");

  public static final Option<String> CLUSTER =
      text(
          Topic.COMMON,
          "cluster",
          "COL",
          "Rows that share a value of this column are not independent.");

  public static final Option<String> BY =
      text(Topic.COMMON, "by", "COL", "Analyse each value of this column separately.");

  public static final Option<String> WHERE =
      text(Topic.COMMON, "where", "EXPR", "Use only the rows that meet this Spark SQL condition.");

  public static final Option<List<String>> ID =
      terms(
          Topic.OUTPUT,
          "id",
          "COLS",
          "Columns that identify a row in the scores and among the trimmed.");

  public static final Option<String> TRIM_COLUMN =
      text(Topic.TUNING, "trim-column", "COL", "What the trim-covariate estimators rank.");

  public static final Option<List<String>> BALANCE =
      terms(
          Topic.CHECKS,
          "balance",
          "TERMS",
          "Also check the balance of these terms, which are not in the model.");

  public static final Option<List<String>> BENCHMARK =
      terms(
          Topic.CHECKS,
          "benchmark",
          "TERMS",
          "Covariates whose strength a hidden confounder is compared with.");

  private ColumnOptions() {}

  public static List<Option<?>> all() {
    return GROUP.options();
  }

  static List<Option<List<String>>> termLists() {
    return List.copyOf(TERM_LISTS);
  }

  private static Option<String> text(Topic topic, String name, String placeholder, String help) {
    return GROUP.add(topic, Option.of(name, ValueType.TEXT, placeholder, help));
  }

  private static Option<List<String>> terms(
      Topic topic, String name, String placeholder, String help) {
    Option<List<String>> option =
        GROUP.add(topic, Option.of(name, ValueType.TERMS, placeholder, help));
    TERM_LISTS.add(option);
    return option;
  }
}
