package io.tailtrim.learner;

import java.io.Serializable;

/**
 * The training of one model, and of its twin on a quarter of the rows, without one fold of one
 * split.
 */
public record TrainingJob(int subgroup, Target target, int split, int fold) implements Serializable {

  /**
   * What a model predicts: an outcome, or whether a row is in an arm and not in the control.
   *
   * @param index of the outcome or of the arm
   */
  record Target(boolean outcome, int index, Loss loss) implements Serializable {}

  /**
   * What a job gave.
   *
   * @param features null but in the first fold of the first split, as the others have the same
   * @param rows that the full model was trained on
   * @param bounded whether the bound on rows kept some out
   * @param xgboostVersion as in {@link Boosting.Grown}
   * @param refusal why there are no models, or null
   */
  public record Done(
      TrainingJob job,
      FeatureEncoding features,
      BoostedModel full,
      BoostedModel quarter,
      int rows,
      boolean bounded,
      String xgboostVersion,
      String refusal)
      implements Serializable {}
}
