package io.tailtrim.study;

import java.util.List;

/** Whether trees learn the models, and on which rows. */
public final class LearnerOptions {
  private static final OptionGroup GROUP = new OptionGroup(Topic.LEARNER);

  public static final Option<Settings.Adapt> ADAPT =
      GROUP.add(
          Option.choice(
              "adapt",
              Settings.Adapt.AUTO,
              "When adaptive learns its models: auto (where the terms miss something, the default), always or never."));
  public static final Option<Settings.Learner> LEARNER =
      GROUP.add(
          Option.choice(
              "learner",
              Settings.Learner.LINEAR,
              "linear (default), or boosted: every estimator takes its models from the learner."));

  public static final Option<Integer> FOLDS =
      GROUP.add(
          Option.count("folds", 2, 100, "The most folds of the boosted learner (default: 5).")
              .or(5));

  public static final Option<Long> SEED =
      GROUP.add(
          Option.of(
                  "seed",
                  ValueType.LONG,
                  "N",
                  "The same seed gives the same folds and trees (default: 1).")
              .or(1L));

  public static final Option<Long> LEARNER_ROWS =
      GROUP.add(
          Option.of(
                  "learner-rows",
                  ValueType.LONG,
                  "N",
                  "The most rows that one boosted model is trained on (default: 1000000).")
              .or(1_000_000L)
              .must("be at least 100", rows -> rows >= 100));

  public static final Option<Boolean> EFFECTS =
      GROUP.add(
          Option.of(
                  "effects",
                  ValueType.FLAG,
                  "",
                  "Predict each row's effect, and test whether those predictions can be believed.")
              .or(false));

  private LearnerOptions() {}

  public static List<Option<?>> all() {
    return GROUP.options();
  }
}
