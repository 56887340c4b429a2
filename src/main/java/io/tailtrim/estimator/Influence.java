package io.tailtrim.estimator;

import io.tailtrim.sample.Tile;
import java.io.Serializable;

/** How each row moves an estimate. */
interface Influence extends Serializable {

  /**
   * Writes each row's influence, with the propensity held fixed, and its derivative in the index.
   *
   * @return what the sum of squared influences lacks where a row stands for copies that differ in
   *     being trimmed or not; otherwise 0
   */
  double fill(Tile tile, double[] value, double[] slope);
}
