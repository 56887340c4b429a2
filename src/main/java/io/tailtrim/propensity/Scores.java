package io.tailtrim.propensity;

import io.tailtrim.sample.Tile;

/**
 * The propensity of a tile's rows, which are all of one arm.
 *
 * @param index e = x'g, or the supplied score: either way it ranks the rows as p does
 * @param own the probability of the arm that the row is in
 * @param other the probability of the other arm
 * @param score h f, so that the row's score vector is this times x
 * @param curvature the row's share of the observed information, over x x'
 */
public record Scores(
    boolean treated,
    double[] index,
    double[] own,
    double[] other,
    double[] score,
    double[] curvature) {

  static Scores blank(Tile tile, double[] index) {
    return new Scores(
        tile.treated(), index, tile.scratch(), tile.scratch(), tile.scratch(), tile.scratch());
  }

  void set(int row, double ofOwn, double ofOther, double rowScore, double rowCurvature) {
    own[row] = ofOwn;
    other[row] = ofOther;
    score[row] = rowScore;
    curvature[row] = rowCurvature;
  }

  /** The sign of h. */
  public double sign() {
    return treated ? 1 : -1;
  }

  /** The probability of being in the given arm: p or q. */
  public double[] of(boolean arm) {
    return arm == treated ? own : other;
  }
}
