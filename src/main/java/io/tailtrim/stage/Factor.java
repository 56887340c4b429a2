package io.tailtrim.stage;

import io.tailtrim.sample.Tile;

/**
 * A number for each row that multiplies other values, such as a weight. Null on a tile where it is
 * 0.
 */
public interface Factor extends Tile.Derived<double[]> {
  /** How a factor moves with the stages. */
  interface Dependence {
    /** That of a factor that moves with none. */
    Dependence NONE = (tile, values, slopes) -> {};

    /** Records the derivatives of values that are proportional to the factor. */
    void addSlopes(Tile tile, double[] values, Slopes slopes);
  }

  /**
   * The one source of both the factor's derivatives and whether it has any, so that the two cannot
   * disagree.
   */
  default Dependence dependence() {
    return Dependence.NONE;
  }
}
