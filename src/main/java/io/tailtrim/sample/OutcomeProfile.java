package io.tailtrim.sample;

import io.tailtrim.linalg.Hashing;
import io.tailtrim.linalg.Moments;
import java.io.Serializable;
import java.util.Collection;

/**
 * One outcome, in the rows where it was seen.
 *
 * @param weight the sum of their sampling weights
 * @param weightedSum of the outcome
 * @param gaps a hash of where it was not seen, so outcomes of one subgroup with equal gaps have the
 *     same rows
 */
public record OutcomeProfile(
    Moments moments, long zeros, long ones, double weight, double weightedSum, long gaps)
    implements Serializable {
  static final OutcomeProfile EMPTY = new OutcomeProfile(Moments.EMPTY, 0, 0, 0, 0, 0);

  static OutcomeProfile of(Block block, Block.Run run, int outcome) {
    double[] y = block.outcomes[outcome].whole(block.size());
    long zeros = 0;
    long ones = 0;
    double weight = 0;
    double sum = 0;
    long gaps = 0;
    for (int i = run.from; i < run.to; i++) {
      if (Double.isNaN(y[i])) {
        gaps += Hashing.mix(block.firstRow + i);
      } else {
        double v = block.weights == null ? 1 : block.weights[i];
        zeros += y[i] == 0 ? 1 : 0;
        ones += y[i] == 1 ? 1 : 0;
        weight += v;
        sum += v * y[i];
      }
    }
    return new OutcomeProfile(Moments.of(y, run.from, run.to), zeros, ones, weight, sum, gaps);
  }

  public static OutcomeProfile pooled(Collection<OutcomeProfile> parts) {
    return parts.stream().reduce(EMPTY, OutcomeProfile::plus);
  }

  OutcomeProfile plus(OutcomeProfile other) {
    return new OutcomeProfile(
        moments.plus(other.moments),
        zeros + other.zeros,
        ones + other.ones,
        weight + other.weight,
        weightedSum + other.weightedSum,
        gaps + other.gaps);
  }

  public long rows() {
    return moments.count();
  }

  /** With the sampling weights. It is exact for an outcome that never varies. */
  public double mean() {
    return moments.varies() ? weightedSum / weight : moments.mean();
  }

  public boolean isBinary() {
    return zeros + ones == rows();
  }
}
