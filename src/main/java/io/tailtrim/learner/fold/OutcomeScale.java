package io.tailtrim.learner.fold;

import java.util.Arrays;

/** An outcome's mean and standard deviation. The scale of a constant outcome is 0. */
record OutcomeScale(double center, double scale) {
  static final OutcomeScale NONE = new OutcomeScale(0, 1);

  static OutcomeScale of(double[] values) {
    double first = values[0];
    double center =
        first + Arrays.stream(values).map(value -> value - first).average().orElseThrow();
    // In units of the farthest value, so that no square overflows.
    double farthest =
        Arrays.stream(values).map(value -> Math.abs(value - center)).max().orElseThrow();
    double meanSquare =
        Arrays.stream(values)
            .map(value -> (value - center) / farthest)
            .map(z -> z * z)
            .average()
            .orElseThrow();
    return new OutcomeScale(center, farthest == 0 ? 0 : farthest * Math.sqrt(meanSquare));
  }

  /**
   * Standardises the values and rounds them to single precision, as XGBoost takes them. The
   * rounding also makes the result the same in any unit of the outcome.
   */
  double[] applyTo(double[] values) {
    return Arrays.stream(values)
        .map(value -> scale == 0 ? 0 : (float) ((value - center) / scale))
        .toArray();
  }
}
