package io.tailtrim.diagnostic;

import io.tailtrim.propensity.Scores;
import io.tailtrim.sample.Kernels;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;
import java.io.Serializable;
import java.util.Arrays;

/** How the scores and weights are spread in each arm. */
final class ScoreSpread implements Summary<ScoreSpread> {
  private static final int BINS = 20;

  /** The sums over one arm's rows. */
  static final class OfArm implements Serializable {
    final long[] histogram = new long[BINS];
    double weights;
    double squaredWeights;
    double largestWeight;
    double lowestIndex = Double.POSITIVE_INFINITY;
    double highestIndex = Double.NEGATIVE_INFINITY;
    double lowestScore = 1;
    double highestScore = 0;

    /** Rows of either arm that were very unlikely to be in this one. */
    long thinRows;

    private void merge(OfArm other) {
      Arrays.setAll(histogram, bin -> histogram[bin] + other.histogram[bin]);
      weights += other.weights;
      squaredWeights += other.squaredWeights;
      largestWeight = Math.max(largestWeight, other.largestWeight);
      lowestIndex = Math.min(lowestIndex, other.lowestIndex);
      highestIndex = Math.max(highestIndex, other.highestIndex);
      lowestScore = Math.min(lowestScore, other.lowestScore);
      highestScore = Math.max(highestScore, other.highestScore);
      thinRows += other.thinRows;
    }
  }

  private final transient Weights weights;
  private final transient double thinAsControl;
  private final transient double thinAsTreated;
  private final OfArm control = new OfArm();
  private final OfArm treated = new OfArm();

  /** A row is thin for an arm when its probability of being in it is below that arm's limit. */
  ScoreSpread(Weights weights, double thinAsControl, double thinAsTreated) {
    this.weights = weights;
    this.thinAsControl = thinAsControl;
    this.thinAsTreated = thinAsTreated;
  }

  OfArm of(boolean arm) {
    return arm ? treated : control;
  }

  @Override
  public void add(Tile tile) {
    Scores scores = tile.get(weights.propensity());
    double[] w = tile.get(weights);
    double[] p = scores.of(true);
    double[] q = scores.of(false);
    double[] index = scores.index();
    OfArm arm = of(tile.treated());
    arm.weights += Kernels.dot(w, tile.constant(1), tile.size());
    arm.squaredWeights += Kernels.dot(w, w, tile.size());
    for (int i = 0; i < tile.size(); i++) {
      arm.histogram[Math.min(BINS - 1, (int) (p[i] * BINS))]++;
      if (p[i] < thinAsTreated) {
        treated.thinRows++;
      }
      if (q[i] < thinAsControl) {
        control.thinRows++;
      }
      if (index[i] < arm.lowestIndex || index[i] > arm.highestIndex) {
        arm.lowestIndex = Math.min(arm.lowestIndex, index[i]);
        arm.highestIndex = Math.max(arm.highestIndex, index[i]);
        arm.lowestScore = Math.min(arm.lowestScore, p[i]);
        arm.highestScore = Math.max(arm.highestScore, p[i]);
        arm.largestWeight = Math.max(arm.largestWeight, w[i]);
      }
    }
  }

  @Override
  public void merge(ScoreSpread other) {
    control.merge(other.control);
    treated.merge(other.treated);
  }
}
