package io.tailtrim.estimator;

import io.tailtrim.sample.Tile;

/** The influence (Z - center) I + constant of a trimmed sum, with the kept set I held fixed. */
record KeptInfluence(WeightedOutcome z, Tile.Derived<double[]> kept, double center, double constant)
    implements Influence {

  @Override
  public double fill(Tile tile, double[] value, double[] slope) {
    double[] zs = tile.get(z);
    double[] shares = tile.get(kept);
    double[] score = tile.get(z.propensity()).score();
    double amongCopies = 0;
    for (int i = 0; i < tile.size(); i++) {
      double part = shares[i] * (zs[i] - center);
      value[i] = part + constant;
      slope[i] = -score[i] * (shares[i] * zs[i]);
      amongCopies += part * ((1 - shares[i]) * (zs[i] - center));
    }
    return amongCopies;
  }
}
