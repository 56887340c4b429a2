package io.tailtrim.learner.surface;

import java.io.Serializable;

/**
 * One factor of a product: a power, ramp or step in one feature, measured from a knot. Every shape
 * but {@link Shape#GAP} is 0 where the feature is missing.
 */
record FeatureFactor(int feature, Shape shape, float knot) implements Serializable {
  /** Saved models hold these names. */
  enum Shape {
    LINEAR,
    SQUARE,
    CUBE,
    RAMP_ABOVE,
    RAMP_BELOW,
    STEP_ABOVE,
    STEP_BELOW,
    GAP
  }

  /** Multiplies each row's value by this factor. Each shape has its own loop, for speed. */
  void scale(float[] column, int offset, int size, double[] values) {
    switch (shape) {
      case LINEAR, SQUARE, CUBE -> {
        int degree = shape == Shape.LINEAR ? 1 : shape == Shape.SQUARE ? 2 : 3;
        for (int power = 0; power < degree; power++) {
          for (int i = 0; i < size; i++) {
            values[i] *= pastKnot(column[offset + i]);
          }
        }
      }
      case RAMP_ABOVE, RAMP_BELOW -> {
        double side = shape == Shape.RAMP_ABOVE ? 1 : -1;
        for (int i = 0; i < size; i++) {
          double x = pastKnot(column[offset + i]);
          values[i] *= (Math.abs(x) + side * x) / 2;
        }
      }
      case STEP_ABOVE, STEP_BELOW -> {
        int flip = shape == Shape.STEP_ABOVE ? 0 : 1;
        for (int i = 0; i < size; i++) {
          // From the sign bit, because a branch on random rows is mispredicted half of the time.
          int above = Float.floatToRawIntBits(knot - column[offset + i]) >>> 31;
          values[i] *= Float.isNaN(column[offset + i]) ? 0 : above ^ flip;
        }
      }
      case GAP -> {
        for (int i = 0; i < size; i++) {
          values[i] *= Float.isNaN(column[offset + i]) ? 1 : 0;
        }
      }
    }
  }

  private double pastKnot(float value) {
    return Float.isNaN(value) ? 0 : (double) value - knot;
  }
}
