package io.tailtrim.propensity;

import io.tailtrim.linalg.Exp;
import io.tailtrim.sample.Tile;
import java.util.Arrays;

/** The multinomial logit, with the control's index at 0. */
final class Softmax {
  private Softmax() {}

  /**
   * Fills in the probabilities and scores. An arm whose bit is set for a row gets probability 0.
   */
  static void evaluate(Scores scores, int[] ruledOut, int rows) {
    int arms = scores.arms();
    double[] index = new double[arms];
    for (int i = 0; i < rows; i++) {
      double largest = Double.NEGATIVE_INFINITY;
      for (int a = 0; a < arms; a++) {
        index[a] = unlessRuledOut(a == 0 ? 0 : scores.indices()[a - 1][i], a, ruledOut[i]);
        largest = index[a] > largest ? index[a] : largest;
      }
      double sum = 0;
      for (int a = 0; a < arms; a++) {
        scores.of(a)[i] = index[a] == largest ? 1 : Exp.of(index[a] - largest);
        sum += scores.of(a)[i];
      }
      for (int a = 0; a < arms; a++) {
        scores.of(a)[i] /= sum;
      }
      for (int a = 1; a < arms; a++) {
        scores.scores()[a - 1][i] = a == scores.arm() ? scores.against(a, i) : -scores.of(a)[i];
      }
    }
  }

  /** One row's probabilities, rounded as saved models have always rounded them. */
  static double[] ofRow(double[] indices, int ruledOut) {
    double[] index = new double[indices.length + 1];
    Arrays.setAll(index, a -> unlessRuledOut(a == 0 ? 0 : indices[a - 1], a, ruledOut));
    double largest = Arrays.stream(index).max().orElseThrow();
    double[] odds = Arrays.stream(index).map(value -> StrictMath.exp(value - largest)).toArray();
    double total = Arrays.stream(odds).sum();
    return Arrays.stream(odds).map(value -> value / total).toArray();
  }

  private static double unlessRuledOut(double index, int arm, int ruledOut) {
    return (ruledOut >>> arm & 1) == 1 ? Double.NEGATIVE_INFINITY : index;
  }

  /** Minus the derivative of score j in index k. */
  static double[] curvature(Tile tile, Scores scores, int j, int k) {
    double[] s = scores.of(j + 1);
    double[] values = tile.scratch();
    for (int i = 0; i < tile.size(); i++) {
      values[i] = s[i] * (j == k ? scores.against(j + 1, i) : -scores.of(k + 1)[i]);
    }
    return values;
  }
}
