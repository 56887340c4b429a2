package io.tailtrim.learner.fold;

import io.tailtrim.learner.FeatureRows;
import java.io.Serializable;
import java.util.List;

/**
 * Gives the learned log-odds of a new row, before recalibration, as the mean over all the folds'
 * models. A saved model holds this record as JSON, and it needs no native library.
 *
 * @param numbers the names of the numeric covariates, in the order that {@link #logOdds} takes them
 * @param categories the names of the categorical covariates, in that order too
 * @param models the folds' models for each arm but the control
 */
public record LogOddsPredictor(
    List<String> numbers,
    List<String> categories,
    FeatureEncoding features,
    List<List<BoostedModel>> models)
    implements Serializable {

  /** The levels of a category that were trained on. */
  public List<String> levels(int category) {
    return features.levels().get(category);
  }

  public boolean hasNetwork() {
    return models.stream().flatMap(List::stream).anyMatch(model -> model.blend() != null);
  }

  /**
   * The log-odds of each arm against the control. A value of NaN is a gap, and a level that was not
   * seen in training has no effect of its own.
   */
  public double[] logOdds(double[] values, String[] labels) {
    FeatureRows row = features.encodeRow(values, labels);
    return models.stream()
        .mapToDouble(
            ofArm -> ofArm.stream().mapToDouble(model -> model.margins(row)[0]).average().orElse(0))
        .toArray();
  }
}
