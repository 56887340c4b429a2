package io.tailtrim.propensity;

import io.tailtrim.sample.Tile;
import io.tailtrim.stage.Factor;
import io.tailtrim.stage.Slopes;

/** The function t of the propensity that chooses whose effect is estimated. */
public sealed interface Tilt extends Factor {
  /** The rows that the rule leaves out or whose score it changes, marked 1; null for none. */
  default double[] altered(Tile tile) {
    return null;
  }

  /** t = 1. */
  record Everyone() implements Tilt {
    @Override
    public double[] compute(Tile tile) {
      return tile.ones();
    }
  }

  /** t = s, the probability of being in one arm. */
  record Toward(Propensity propensity, int arm) implements Tilt {
    @Override
    public double[] compute(Tile tile) {
      return tile.get(propensity).of(arm);
    }

    @Override
    public Dependence dependence() {
      return (tile, values, slopes) -> propensity.addSlopes(tile, arm, 1, values, slopes);
    }
  }

  /** t = 1 / sum of 1/s over the arms, which for two is pq. */
  record Balanced(Propensity propensity) implements Tilt {
    @Override
    public double[] compute(Tile tile) {
      double[] t = tile.constant(0);
      for (double[] s : tile.get(propensity).probabilities()) {
        for (int i = 0; i < tile.size(); i++) {
          t[i] += 1 / s[i];
        }
      }
      for (int i = 0; i < tile.size(); i++) {
        t[i] = 1 / t[i];
      }
      return t;
    }

    @Override
    public Dependence dependence() {
      return this::addSlopes;
    }

    private void addSlopes(Tile tile, double[] values, Slopes slopes) {
      Scores scores = tile.get(propensity);
      double[] t = tile.get(this);
      for (int arm = 0; arm < scores.arms(); arm++) {
        double[] part = tile.scratch();
        for (int i = 0; i < tile.size(); i++) {
          part[i] = t[i] == 0 ? 0 : values[i] * (t[i] / scores.of(arm)[i]);
        }
        propensity.addSlopes(tile, arm, 1, part, slopes);
      }
    }
  }

  /** Crump's rule: t = 1 where p lies in [limit, 1 - limit], and otherwise 0. */
  record Cutoff(Propensity propensity, double limit) implements Tilt {
    @Override
    public double[] compute(Tile tile) {
      return tile.plus(tile.ones(), -1, altered(tile));
    }

    @Override
    public double[] altered(Tile tile) {
      return outside(tile, propensity, limit);
    }
  }

  /** What turns the weight 1/s into that of s clipped to [limit, 1 - limit]. */
  record Cap(Propensity propensity, double limit) implements Tilt {
    @Override
    public double[] compute(Tile tile) {
      double[] own = tile.get(propensity).own();
      double[] t = tile.scratch();
      for (int i = 0; i < tile.size(); i++) {
        t[i] = own[i] / Math.min(1 - limit, Math.max(limit, own[i]));
      }
      return t;
    }

    @Override
    public Dependence dependence() {
      return (tile, values, slopes) ->
          propensity.addSlopes(tile, tile.arm(), 1, tile.times(values, altered(tile)), slopes);
    }

    @Override
    public double[] altered(Tile tile) {
      return outside(tile, propensity, limit);
    }
  }

  /** Judged on p at both ends: for a supplied 0.9, 1 - p falls just short of 0.1. */
  private static double[] outside(Tile tile, Propensity propensity, double limit) {
    return tile.marks(tile.get(propensity).of(1), p -> p < limit || p > 1 - limit);
  }
}
