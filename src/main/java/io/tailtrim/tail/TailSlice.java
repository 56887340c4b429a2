package io.tailtrim.tail;

import io.tailtrim.DataException;
import java.util.Arrays;
import java.util.List;

/** All that the driver knows of Z: its two ends and the sum of the rest. */
public final class TailSlice {

  /**
   * The result of dropping the k rows farthest from the mean.
   *
   * @param mean of the other rows
   * @param threshold the k-th largest distance from the mean of all rows
   */
  public record Trimmed(int k, double mean, double threshold, Trim trim) {}

  private final Ranking ranking;
  private final List<Rank> ranks;
  private final double middleSum;
  private final long rows;
  private final int depth;
  private final double mean;

  public TailSlice(Ranking ranking, Extremes extremes, long rows, int depth) {
    this.ranking = ranking;
    this.ranks = extremes.descending();
    this.middleSum = extremes.middleSum();
    this.rows = rows;
    this.depth = depth;
    this.mean = sumWithout(new long[ranks.size()]) / rows;
    if (!Double.isFinite(mean)) {
      throw new DataException(
          "The weighted outcomes overflow. Change the outcome's unit, or look for scores next to 0 or 1.");
    }
  }

  public long rows() {
    return rows;
  }

  /** How many values of each tail are known. */
  public int depth() {
    return depth;
  }

  /** The untrimmed mean. */
  public double mean() {
    return mean;
  }

  /**
   * For k from 1 to the depth, and below the number of rows. The right tail goes first on a tie.
   */
  public Trimmed trim(int k) {
    long[] dropped = new long[ranks.size()];
    int top = 0;
    int bottom = ranks.size() - 1;
    Cut high = null;
    Cut low = null;
    double threshold = 0;
    for (int left = k; left > 0; left--) {
      double above = ranks.get(top).key() - mean;
      double below = mean - ranks.get(bottom).key();
      threshold = Math.max(above, below);
      int at = above >= below ? top : bottom;
      Rank rank = ranks.get(at);
      int used = ++dropped[at] == rank.copies() ? 1 : 0;
      if (above >= below) {
        high = new Cut(rank, dropped[at]);
        top += used;
      } else {
        low = new Cut(new Rank(-rank.key(), ~rank.tie(), rank.copies()), dropped[at]);
        bottom -= used;
      }
    }
    return new Trimmed(
        k, sumWithout(dropped) / (double) (rows - k), threshold, new Trim(ranking, high, low));
  }

  private double sumWithout(long[] dropped) {
    // From the outside in and in pairs, so that opposite giants cancel before they swamp the rest.
    double sum = 0;
    for (int top = 0, bottom = ranks.size() - 1; top <= bottom; top++, bottom--) {
      sum += keptSum(top, dropped) + (top < bottom ? keptSum(bottom, dropped) : 0);
    }
    return sum + middleSum;
  }

  private double keptSum(int at, long[] dropped) {
    return ranks.get(at).key() * (double) (ranks.get(at).copies() - dropped[at]);
  }

  /** The largest positive values of Z - mean, descending. */
  double[] right() {
    return tail(0, 1);
  }

  /** The largest positive values of mean - Z, descending. */
  double[] left() {
    return tail(ranks.size() - 1, -1);
  }

  private double[] tail(int start, int direction) {
    double[] values = new double[depth];
    int size = 0;
    for (int at = start; at >= 0 && at < ranks.size(); at += direction) {
      Rank rank = ranks.get(at);
      double value = direction * (rank.key() - mean);
      for (long copy = 0; value > 0 && copy < rank.copies() && size < depth; copy++) {
        values[size++] = value;
      }
    }
    return Arrays.copyOf(values, size);
  }
}
