package io.tailtrim.learner.fold;

import io.tailtrim.learner.Loss;
import io.tailtrim.learner.tree.Boosting;
import java.io.Serializable;

/**
 * One task of training: a model that leaves out one fold of one split, and the same model on a
 * quarter of its rows.
 */
public record TrainingJob(int subgroup, Target target, int split, int fold)
    implements Serializable {

  /**
   * What a model predicts: an outcome, or whether a row is in one arm rather than the control.
   *
   * @param index the position of the outcome or of the arm
   */
  record Target(boolean outcome, int index, Loss loss) implements Serializable {}

  /**
   * The models that a job trained.
   *
   * @param features the encoding, which all the folds share; it is sent only with the first fold of
   *     the first split, and is null otherwise
   * @param rows how many rows the full model was trained on
   * @param bounded whether {@code --learner-rows} kept some rows out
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
