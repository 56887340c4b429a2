package io.tailtrim.outcome;

import io.tailtrim.sample.Tile;
import io.tailtrim.stage.Factor;

/** A factor in the rows of one arm, and 0 in the others. */
public record InArm(int arm, Factor factor) implements Factor {
  @Override
  public double[] compute(Tile tile) {
    return tile.arm() == arm ? tile.get(factor) : null;
  }

  @Override
  public Dependence dependence() {
    return factor.dependence();
  }

  /** This factor times the sampling weights. */
  public double[] weighted(Tile tile) {
    return tile.arm() == arm ? tile.times(tile.get(factor), tile.weights()) : null;
  }
}
