package io.tailtrim.propensity;

import io.tailtrim.linalg.Hashing;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;
import java.io.Serializable;
import java.util.Collection;
import java.util.TreeMap;

/**
 * The rows and the arms at some of a number's distinct values. Those with the least hashes are
 * kept, so every part of the sample keeps all its rows at the values that remain in the end.
 */
final class ArmsByValue implements Summary<ArmsByValue> {
  private static final int KEPT = 256;

  /** The rows at one value, and a bit for each arm that they are in. */
  record Value(long rows, int arms) implements Serializable {
    Value plus(Value other) {
      return new Value(rows + other.rows, arms | other.arms);
    }
  }

  private final transient int column;
  private final TreeMap<Long, Value> byHash = new TreeMap<>();

  ArmsByValue(int column) {
    this.column = column;
  }

  @Override
  public void add(Tile tile) {
    Value row = new Value(1, 1 << tile.arm());
    for (int i = 0; i < tile.size(); i++) {
      include(Hashing.mix(Double.doubleToLongBits(tile.number(column, i) + 0.0)), row);
    }
  }

  @Override
  public void merge(ArmsByValue other) {
    other.byHash.forEach(this::include);
  }

  private void include(long hash, Value value) {
    if (byHash.size() < KEPT || hash <= byHash.lastKey()) {
      byHash.merge(hash, value, Value::plus);
    }
    if (byHash.size() > KEPT) {
      byHash.pollLastEntry();
    }
  }

  Collection<Value> values() {
    return byHash.values();
  }
}
