package io.tailtrim.result;

/**
 * How the learner was cross-fitted.
 *
 * @param trainingRows the most rows that one model was trained on
 * @param bounded whether {@code --learner-rows} kept rows out of training
 * @param fixedTrees the number of trees that {@code spark.tailtrim.learner.trees} gave every model,
 *     or null where each model stopped by itself
 * @param xgboostVersion the version of the XGBoost library that grew the trees, or several joined
 *     by commas if the executors differed; null where it was not used or not recorded
 */
public record LearnerFit(
    String name,
    int folds,
    long seed,
    long trainingRows,
    boolean bounded,
    Integer fixedTrees,
    String xgboostVersion) {

  /** A fit with no fixed number of trees and no known version of XGBoost. */
  public LearnerFit(String name, int folds, long seed, long trainingRows, boolean bounded) {
    this(name, folds, seed, trainingRows, bounded, null, null);
  }
}
