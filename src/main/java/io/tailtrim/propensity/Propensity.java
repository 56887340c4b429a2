package io.tailtrim.propensity;

import io.tailtrim.sample.Hashing;
import io.tailtrim.sample.Terms;
import io.tailtrim.sample.Tile;

/** A rule that gives any row its propensity. */
public sealed interface Propensity extends Tile.Derived<Scores> {

  /** A hash of the values that the row's propensity comes from. */
  long hash(Tile tile, int row);

  /** F(x'g), with coefficients on the standardised terms. */
  record Fitted(Terms terms, Link link, double[] coefficients) implements Propensity {
    @Override
    public Scores compute(Tile tile) {
      Scores scores = Scores.blank(tile, tile.get(terms).times(coefficients));
      link.evaluate(scores, scores.sign(), tile.size());
      return scores;
    }

    @Override
    public long hash(Tile tile, int row) {
      return terms.hash(0, tile, row);
    }
  }

  /** Read from a numeric column. Nothing was fitted, so every score vector is zero. */
  record Supplied(int column) implements Propensity {
    @Override
    public Scores compute(Tile tile) {
      double[] p = tile.numbers(column, 0, 1);
      double[] q = tile.numbers(column, 1, -1);
      double[] zero = tile.constant(0);
      return new Scores(
          tile.treated(), p, tile.treated() ? p : q, tile.treated() ? q : p, zero, zero);
    }

    @Override
    public long hash(Tile tile, int row) {
      return Hashing.combineNumber(0, tile.number(column, row));
    }
  }
}
