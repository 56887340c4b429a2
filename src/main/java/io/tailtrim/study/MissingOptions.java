package io.tailtrim.study;

import java.util.List;

/** Which values are missing, and what becomes of their rows. */
public final class MissingOptions {
  private static final OptionGroup GROUP = new OptionGroup(Topic.MISSING);

  public static final Option<Settings.Missing> MISSING =
      GROUP.add(
          Option.choice(
              "missing",
              Settings.Missing.DROP,
              "When a row lacks a value: drop it (default), fail, or indicate, which keeps rows that lack only covariates."));

  public static final Option<List<String>> MISSING_VALUES =
      GROUP.add(
          Option.of(
              "missing-values",
              ValueType.WORDS,
              "VALUES",
              "Further values that mean no value, such as -99."));

  public static final Option<List<String>> NOT_MISSING =
      GROUP.add(
          Option.of(
              "not-missing",
              ValueType.WORDS,
              "VALUES",
              "Words such as NA that are real values here."));

  public static final Option<Settings.MissingOutcomes> MISSING_OUTCOMES =
      GROUP.add(
          Option.choice(
              "missing-outcomes",
              Settings.MissingOutcomes.DROP,
              "When a row lacks the outcome: drop it (default), or weight the others for it. Neither handles censoring."));

  private MissingOptions() {}

  public static List<Option<?>> all() {
    return GROUP.options();
  }
}
