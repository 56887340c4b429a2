package io.tailtrim.learner;

import io.tailtrim.linalg.Kernels;
import java.util.Arrays;

/**
 * Rows to learn from, in a random order.
 *
 * @param target 0 or 1 under the logistic loss, and standardised under the squared one
 * @param weights sampling weights with a mean near 1
 */
public record TrainingExamples(FeatureRows inputs, double[] target, double[] weights) {
  public int size() {
    return target.length;
  }

  public TrainingExamples part(int from, int to) {
    return new TrainingExamples(
        inputs.part(from, to),
        Arrays.copyOfRange(target, from, to),
        Arrays.copyOfRange(weights, from, to));
  }

  /** At most so many rows, which are a random sample of all. */
  public TrainingExamples first(int most) {
    return part(0, Math.min(size(), most));
  }

  public double totalWeight() {
    return Arrays.stream(weights).sum();
  }

  /** The factor by which unequal weights inflate the variance of a weighted sum. */
  double designEffect() {
    return Kernels.dot(weights, weights, size()) / totalWeight();
  }
}
