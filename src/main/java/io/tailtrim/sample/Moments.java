package io.tailtrim.sample;

import java.io.Serializable;

/** Count, mean, spread and range of a column. Merging keeps its precision far from the origin. */
public record Moments(long count, double mean, double squaredDeviations, double min, double max)
    implements Serializable {

  static final Moments EMPTY =
      new Moments(0, 0, 0, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

  /** Of a range that is not empty. */
  static Moments of(double[] values, int from, int to) {
    // Measuring from one of the values loses at most a factor of the count in the squares.
    double origin = values[from];
    double sum = 0;
    double squares = 0;
    double min = origin;
    double max = origin;
    for (int i = from; i < to; i++) {
      double value = values[i];
      double deviation = value - origin;
      sum += deviation;
      squares += deviation * deviation;
      if (value < min) {
        min = value;
      }
      if (value > max) {
        max = value;
      }
    }
    int count = to - from;
    return new Moments(
        count, origin + sum / count, Math.max(0, squares - sum * (sum / count)), min, max);
  }

  /** Of a column that holds {@code ones} ones and otherwise zeros. */
  public static Moments ofIndicator(long ones, long count) {
    double share = (double) ones / count;
    return new Moments(count, share, ones * (1 - share), ones == count ? 1 : 0, ones == 0 ? 0 : 1);
  }

  public Moments plus(Moments other) {
    if (count == 0 || other.count == 0) {
      return count == 0 ? other : this;
    }
    long total = count + other.count;
    double gap = other.mean - mean;
    double share = (double) other.count / total;
    return new Moments(
        total,
        mean + gap * share,
        squaredDeviations + other.squaredDeviations + gap * gap * share * count,
        Math.min(min, other.min),
        Math.max(max, other.max));
  }

  /** With the divisor count - 1. */
  public double variance() {
    return squaredDeviations / (double) (count - 1);
  }
}
