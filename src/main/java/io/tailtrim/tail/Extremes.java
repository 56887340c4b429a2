package io.tailtrim.tail;

import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;
import java.util.ArrayList;
import java.util.List;

/**
 * The highest and lowest keys, and the sum of all the others. A value reaches that sum only after
 * both ends have turned it away, so an enormous one never has to be subtracted again.
 */
public final class Extremes implements Summary<Extremes> {
  private final transient Ranking ranking;
  private final TopRanks high;
  private final TopRanks mirroredLow;
  private double middleSum;

  /** Holds {@code depth} distinct ranks at each end. */
  public Extremes(Ranking ranking, int depth) {
    this.ranking = ranking;
    high = new TopRanks(depth);
    mirroredLow = new TopRanks(depth);
  }

  @Override
  public void add(Tile tile) {
    double[] keys = tile.get(ranking.key());
    double top = high.floor();
    double bottom = -mirroredLow.floor();
    double sum = 0;
    for (int i = 0; i < tile.size(); i++) {
      double key = keys[i];
      if (key < top && key > bottom) {
        sum += key;
      } else {
        high.offer(key, ranking.tie(tile, i), 1, this::offerLow);
        top = high.floor();
        bottom = -mirroredLow.floor();
      }
    }
    middleSum += sum;
  }

  private void offerLow(double key, long tie, long copies) {
    mirroredLow.offer(-key, ~tie, copies, (mirrored, t, count) -> middleSum -= mirrored * count);
  }

  @Override
  public void merge(Extremes other) {
    middleSum += other.middleSum;
    for (Rank rank : other.descending()) {
      high.offer(rank.key(), rank.tie(), rank.copies(), this::offerLow);
    }
  }

  /** Both ends, from the highest rank to the lowest. */
  public List<Rank> descending() {
    List<Rank> ranks = new ArrayList<>(high.ranks());
    List<Rank> low = mirroredLow.ranks();
    for (int i = low.size() - 1; i >= 0; i--) {
      ranks.add(new Rank(-low.get(i).key(), ~low.get(i).tie(), low.get(i).copies()));
    }
    return ranks;
  }

  public double middleSum() {
    return middleSum;
  }
}
