package io.tailtrim.study;

import java.util.List;

/** The form of the propensity and outcome models, and how they are fitted. */
public final class ModelOptions {
  private static final OptionGroup GROUP = new OptionGroup(Topic.MODELS);

  public static final Option<Settings.LinkName> LINK =
      GROUP.add(
          Option.choice(
              "link",
              Settings.LinkName.LOGIT,
              "The propensity model's link: logit (default), probit or laplace."));

  public static final Option<Settings.Solver> SOLVER =
      GROUP.add(
          Option.choice(
              "solver",
              Settings.Solver.NEWTON,
              "What fits the propensity: newton (default) or mllib."));

  public static final Option<Integer> MAX_ITERATIONS =
      GROUP.add(
          Option.count("max-iterations", 1, 10_000, "The most Newton steps (default: 100).")
              .or(100));

  public static final Option<Settings.OutcomeModel> OUTCOME_MODEL =
      GROUP.add(
          Option.choice(
              "outcome-model",
              Settings.OutcomeModel.LINEAR,
              "linear (default), logit for an outcome from 0 to 1, or poisson for one from 0 up."));

  private ModelOptions() {}

  public static List<Option<?>> all() {
    return GROUP.options();
  }
}
