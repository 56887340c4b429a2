package io.tailtrim.propensity;

import io.tailtrim.linalg.Hashing;
import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Tile;
import io.tailtrim.stage.Slopes;
import io.tailtrim.stage.Stage;
import io.tailtrim.terms.Terms;
import java.util.Arrays;

/** A rule that gives any row its probability of being in each arm. */
public sealed interface Propensity extends Tile.Derived<Scores> {
  /** A hash of the values that the row's propensity comes from. */
  long hash(Tile tile, int row);

  /**
   * Records how values that are proportional to a power of one arm's probability move with the fit.
   */
  default void addSlopes(Tile tile, int arm, double power, double[] values, Slopes slopes) {}

  /**
   * F(x'g) for two arms and the multinomial logit for more, with coefficients on the standardised
   * terms.
   *
   * @param atLimit whether some coefficients stand for infinite ones, so that an arm whose
   *     probability is below {@link #SURE} is ruled out
   */
  record Fitted(
      Terms terms, Link link, double[] coefficients, Exclusions exclusions, boolean atLimit)
      implements Propensity, Stage {
    public static final double SURE = 1e-8;
    private static final double TINY = 1e-100;

    /**
     * Stands for infinity in an index, and still lets the other terms rank the rows that have it.
     */
    private static final double CERTAIN = 1e6;

    @Override
    public Fitted at(double[] other) {
      return new Fitted(terms, link, other, exclusions, atLimit);
    }

    @Override
    public Scores compute(Tile tile) {
      double[][] indices = new double[indices()][];
      Arrays.setAll(indices, k -> tile.get(terms).times(coefficients, k * terms.size()));
      Scores scores = Scores.blank(tile, indices);
      if (scores.arms() > 2) {
        Softmax.evaluate(scores, tile.get(exclusions), tile.size());
        if (atLimit) {
          Softmax.evaluate(scores, ruledOut(tile, scores), tile.size());
        }
        return scores;
      }
      link.evaluate(scores, tile.size());
      if (atLimit || !exclusions.rules().isEmpty()) {
        int[] ruledOut = ruledOut(tile, scores);
        for (int i = 0; i < tile.size(); i++) {
          if (ruledOut[i] != 0) {
            int own = 1 - (ruledOut[i] >>> tile.arm() & 1);
            scores.set(i, own, 1 - own, 0, 0);
            indices[0][i] += ruledOut[i] == 1 ? CERTAIN : -CERTAIN;
          }
        }
      }
      return scores;
    }

    private int[] ruledOut(Tile tile, Scores scores) {
      int[] bits = tile.get(exclusions).clone();
      for (int a = 0; atLimit && a < scores.arms(); a++) {
        for (int i = 0; i < tile.size(); i++) {
          bits[i] |= bitAtLimit(a, scores.of(a)[i], tile.arm());
        }
      }
      return bits;
    }

    /** The arm's bit if a fit at its limit rules the arm out. It never rules out a row's own. */
    private static int bitAtLimit(int arm, double probability, int own) {
      return arm != own && probability < SURE ? 1 << arm : 0;
    }

    /**
     * Each arm's probability for one row of a saved model, the control first. It can differ from
     * {@link #compute} in the last bits, because the two round in different orders. Neither order
     * may change: one gives the released estimates, and the other the scores of saved models.
     *
     * @param indices of each arm against the control
     * @param ruledOut the row's bits from the {@link Exclusions}
     * @param own the row's arm, or a negative number where it is not known
     */
    public static double[] ofRow(
        Link link, double[] indices, int ruledOut, boolean atLimit, int own) {
      double[] probabilities =
          indices.length == 1 && ruledOut == 0
              ? new double[] {link.cdf(-indices[0]), link.cdf(indices[0])}
              : Softmax.ofRow(indices, ruledOut);
      int bits = ruledOut;
      for (int a = 0; atLimit && a < probabilities.length; a++) {
        bits |= bitAtLimit(a, probabilities[a], own);
      }
      return bits == ruledOut ? probabilities : Softmax.ofRow(indices, bits);
    }

    @Override
    public double[][] scores(Tile tile) {
      return tile.get(this).scores();
    }

    @Override
    public double[] curvature(Tile tile, int j, int k) {
      return indices() == 1
          ? tile.get(this).curvature()
          : Softmax.curvature(tile, tile.get(this), j, k);
    }

    /**
     * Without weights it multiplies the probabilities, and takes a logarithm only near underflow.
     */
    @Override
    public double logLikelihood(Tile tile) {
      Scores scores = tile.get(this);
      double[] own = scores.own();
      double[] v = tile.weights();
      double logs = 0;
      double product = 1;
      for (int i = 0; i < tile.size(); i++) {
        if (own[i] < TINY && scores.arms() == 2) {
          logs += v[i] * link.logLowerTail(scores.sign() * scores.indices()[0][i]);
        } else if (own[i] < TINY || v[i] != 1) {
          logs += v[i] * Math.log(own[i]);
        } else {
          product *= own[i];
          if (product < TINY) {
            logs += Math.log(product);
            product = 1;
          }
        }
      }
      return logs + Math.log(product);
    }

    @Override
    public void check(double logLikelihood, Profile profile) {
      Separation.refuseIfComplete(this, logLikelihood, profile);
    }

    @Override
    public void addSlopes(Tile tile, int arm, double power, double[] values, Slopes slopes) {
      if (!slopes.wants(this)) {
        return;
      }
      Scores scores = tile.get(this);
      for (int k = 0; k < indices(); k++) {
        slopes.add(
            this,
            k,
            power,
            tile.times(
                values, arm == tile.arm() ? scores.scores()[k] : logSlope(tile, scores, arm, k)));
      }
    }

    /** The derivative in index k of the logarithm of another arm's probability. */
    private static double[] logSlope(Tile tile, Scores scores, int arm, int k) {
      double[] s = scores.of(arm);
      double[] slope = tile.scratch();
      for (int i = 0; i < tile.size(); i++) {
        if (scores.arms() == 2) {
          slope[i] = s[i] == 0 ? 0 : -scores.scores()[0][i] / s[i] * scores.own()[i];
        } else {
          slope[i] = arm == k + 1 ? scores.against(arm, i) : -scores.of(k + 1)[i];
        }
      }
      return slope;
    }

    @Override
    public long hash(Tile tile, int row) {
      return terms.hash(0, tile, row);
    }
  }

  /** The treated arm's probability, read from a numeric column. */
  record Supplied(int column) implements Propensity {
    @Override
    public Scores compute(Tile tile) {
      double[] p = tile.numbers(column, 0, 1);
      return new Scores(
          tile.arm(),
          new double[][] {tile.numbers(column, 1, -1), p},
          new double[][] {p},
          null,
          null);
    }

    @Override
    public long hash(Tile tile, int row) {
      return Hashing.combineNumber(0, tile.number(column, row));
    }
  }
}
