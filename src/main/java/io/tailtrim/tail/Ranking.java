package io.tailtrim.tail;

import io.tailtrim.linalg.Hashing;
import io.tailtrim.propensity.Propensity;
import io.tailtrim.sample.Tile;
import java.io.Serializable;

/**
 * A total order on rows: by a key, and among equal keys by a hash of the row's content. Position
 * plays no part, so only exact copies of a row rank equal.
 */
public record Ranking(Tile.Derived<double[]> key, Propensity propensity, int outcome)
    implements Serializable {

  /** The hash's last bits, which tell apart the copies of a row that are in different clusters. */
  private static final long CLUSTER_BITS = (1 << 24) - 1;

  public long tie(Tile tile, int row) {
    long hash = Hashing.combineNumber(propensity.hash(tile, row), tile.outcome(outcome, row));
    hash = Hashing.mix(Hashing.combine(hash, tile.arm()));
    return !tile.clustered()
        ? hash
        : (hash & ~CLUSTER_BITS)
            | (Hashing.mix(Hashing.mix(tile.cluster(0, row)) + tile.cluster(1, row))
                & CLUSTER_BITS);
  }
}
