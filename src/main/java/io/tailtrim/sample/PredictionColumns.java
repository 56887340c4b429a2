package io.tailtrim.sample;

import java.io.Serializable;
import java.util.List;

/**
 * The numeric columns that a learner added, or that a user's own models supplied.
 *
 * @param quarter those of the models trained on a quarter of the rows; null for a user's own
 */
public record PredictionColumns(Columns full, Columns quarter) implements Serializable {
  /**
   * Positions among the numeric columns.
   *
   * @param logOdds against the control, for each other arm; empty where the scores are supplied
   * @param predictions for each outcome and then each arm, on the outcome's own scale
   */
  public record Columns(List<Integer> logOdds, List<List<Integer>> predictions)
      implements Serializable {}
}
