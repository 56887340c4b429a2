package io.tailtrim.diagnostic;

import io.tailtrim.linalg.Kernels;
import io.tailtrim.propensity.Scores;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;
import java.io.Serializable;
import java.util.Arrays;

/** How the scores and weights are spread in one arm and among the controls. */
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

    private void merge(OfArm other) {
      Arrays.setAll(histogram, bin -> histogram[bin] + other.histogram[bin]);
      weights += other.weights;
      squaredWeights += other.squaredWeights;
      largestWeight = Math.max(largestWeight, other.largestWeight);
      lowestIndex = Math.min(lowestIndex, other.lowestIndex);
      highestIndex = Math.max(highestIndex, other.highestIndex);
      lowestScore = Math.min(lowestScore, other.lowestScore);
      highestScore = Math.max(highestScore, other.highestScore);
    }
  }

  private final transient WeightCheck.Weights weights;
  private final transient int arm;
  private final OfArm control = new OfArm();
  private final OfArm treated = new OfArm();

  ScoreSpread(WeightCheck.Weights weights, int arm) {
    this.weights = weights;
    this.arm = arm;
  }

  OfArm of(boolean isTreated) {
    return isTreated ? treated : control;
  }

  /**
   * Among several arms the score is the chance of this one, given that it is this one or the
   * control.
   */
  private double[] pairwise(Tile tile, Scores scores) {
    return scores.arms() == 2
        ? scores.of(1)
        : tile.times(
            scores.of(arm), tile.map(tile.plus(scores.of(arm), 1, scores.of(0)), sum -> 1 / sum));
  }

  /**
   * What ranks the rows as that score does. With two arms it still tells them apart where p has
   * rounded to 1.
   */
  static double[] index(Tile tile, Scores scores, int arm) {
    return scores.arms() == 2
        ? scores.indices()[0]
        : tile.times(scores.of(arm), tile.map(scores.of(0), s -> 1 / s));
  }

  @Override
  public void add(Tile tile) {
    if (tile.arm() != arm && tile.arm() != 0) {
      return;
    }
    Scores scores = tile.get(weights.propensity());
    double[] w = tile.get(weights);
    double[] p = pairwise(tile, scores);
    double[] index = index(tile, scores, arm);
    OfArm sums = of(tile.arm() == arm);
    sums.weights += Kernels.dot(w, tile.ones(), tile.size());
    sums.squaredWeights += Kernels.dot(w, w, tile.size());
    for (int i = 0; i < tile.size(); i++) {
      sums.histogram[Math.min(BINS - 1, (int) (p[i] * BINS))]++;
      if (index[i] < sums.lowestIndex
          || index[i] > sums.highestIndex
          || w[i] > sums.largestWeight) {
        sums.lowestIndex = Math.min(sums.lowestIndex, index[i]);
        sums.highestIndex = Math.max(sums.highestIndex, index[i]);
        sums.lowestScore = Math.min(sums.lowestScore, p[i]);
        sums.highestScore = Math.max(sums.highestScore, p[i]);
        sums.largestWeight = Math.max(sums.largestWeight, w[i]);
      }
    }
  }

  @Override
  public void merge(ScoreSpread other) {
    control.merge(other.control);
    treated.merge(other.treated);
  }
}
