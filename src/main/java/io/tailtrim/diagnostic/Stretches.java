package io.tailtrim.diagnostic;

import io.tailtrim.linalg.Moments;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The stretches of a number in which no row of one arm has an outcome. Equal bins cover the values
 * of the rows that have one, and a further bin at each end takes exactly what lies beyond those.
 */
final class Stretches implements Summary<Stretches> {
  private static final int BINS = 64;

  /** The bins reach at most so many deviations from the mean, so a far value cannot widen them. */
  private static final double REACH = 4;

  /** So many rows, whose values run from low to high. */
  record Stretch(long rows, double low, double high) {}

  private final transient int outcome;
  private final transient int arm;
  private final transient int column;
  private final transient Moments seen;
  private final boolean[] hasOutcome = new boolean[BINS + 2];
  private final long[] rows = new long[BINS + 2];
  private final double[] lows = new double[BINS + 2];
  private final double[] highs = new double[BINS + 2];

  /**
   * @param seen of the column, in the arm's rows that have the outcome
   */
  Stretches(int outcome, int arm, int column, Moments seen) {
    this.outcome = outcome;
    this.arm = arm;
    this.column = column;
    this.seen = seen;
    Arrays.fill(lows, Double.MAX_VALUE);
    Arrays.fill(highs, -Double.MAX_VALUE);
  }

  @Override
  public void add(Tile tile) {
    if (tile.arm() != arm) {
      return;
    }
    double reach = REACH * Math.sqrt(seen.variance());
    double from = Math.max(seen.min(), seen.mean() - reach);
    double width = (Math.min(seen.max(), seen.mean() + reach) - from) / BINS;
    double[] x = tile.numbers(column, 0, 1);
    double[] y = tile.outcomes(outcome, 0);
    for (int i = 0; i < tile.size(); i++) {
      int inner = 1 + Math.max(0, Math.min(BINS - 1, (int) ((x[i] - from) / width)));
      int bin = x[i] < seen.min() ? 0 : x[i] > seen.max() ? BINS + 1 : inner;
      include(bin, !Double.isNaN(y[i]), 1, x[i], x[i]);
    }
  }

  @Override
  public void merge(Stretches other) {
    for (int bin = 0; bin < rows.length; bin++) {
      include(bin, other.hasOutcome[bin], other.rows[bin], other.lows[bin], other.highs[bin]);
    }
  }

  private void include(int bin, boolean any, long count, double low, double high) {
    hasOutcome[bin] |= any;
    rows[bin] += count;
    lows[bin] = Math.min(lows[bin], low);
    highs[bin] = Math.max(highs[bin], high);
  }

  /** Each run of bins that has rows but no outcome. */
  List<Stretch> found() {
    List<Stretch> found = new ArrayList<>();
    for (int bin = 0; bin < rows.length; bin++) {
      long count = 0;
      double low = Double.MAX_VALUE;
      double high = -Double.MAX_VALUE;
      for (; bin < rows.length && !hasOutcome[bin]; bin++) {
        count += rows[bin];
        low = Math.min(low, lows[bin]);
        high = Math.max(high, highs[bin]);
      }
      if (count > 0) {
        found.add(new Stretch(count, low, high));
      }
    }
    return found;
  }
}
