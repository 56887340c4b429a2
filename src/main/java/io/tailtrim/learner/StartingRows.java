package io.tailtrim.learner;

import java.util.Arrays;

/**
 * Rows with the margins that the earlier parts of a model give them, and the next part starts from.
 */
public record StartingRows(TrainingExamples rows, double[] margins) {
  public StartingRows first(int most) {
    TrainingExamples some = rows.first(most);
    return new StartingRows(some, Arrays.copyOf(margins, some.size()));
  }
}
