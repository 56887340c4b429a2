package io.tailtrim.tail;

import io.tailtrim.propensity.Propensity;
import io.tailtrim.sample.Hashing;
import io.tailtrim.sample.Tile;
import java.io.Serializable;

/**
 * A total order on rows: by a key, and among equal keys by a hash of the row's content. Position
 * plays no part, so only exact copies of a row rank equal.
 */
public record Ranking(Tile.Derived<double[]> key, Propensity propensity, int outcome)
    implements Serializable {

  public long tie(Tile tile, int row) {
    long hash = Hashing.combineNumber(propensity.hash(tile, row), tile.outcome(outcome, row));
    return Hashing.mix(Hashing.combine(hash, tile.treated() ? 1 : 0));
  }
}
