package io.tailtrim.diagnostic;

import io.tailtrim.propensity.Propensity;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;

/** Counts each arm's rows outside the other arm's range of the index. */
final class BeyondRange implements Summary<BeyondRange> {
  private final transient Propensity propensity;
  private final transient ScoreSpread ranges;
  private final long[] rows = new long[2];

  BeyondRange(Propensity propensity, ScoreSpread ranges) {
    this.propensity = propensity;
    this.ranges = ranges;
  }

  @Override
  public void add(Tile tile) {
    double[] index = tile.get(propensity).index();
    ScoreSpread.OfArm other = ranges.of(!tile.treated());
    for (int i = 0; i < tile.size(); i++) {
      if (index[i] < other.lowestIndex || index[i] > other.highestIndex) {
        rows[tile.treated() ? 1 : 0]++;
      }
    }
  }

  @Override
  public void merge(BeyondRange other) {
    rows[0] += other.rows[0];
    rows[1] += other.rows[1];
  }

  long rows(boolean arm) {
    return rows[arm ? 1 : 0];
  }
}
