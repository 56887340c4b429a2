package io.tailtrim.stage;

import io.tailtrim.sample.Tile;
import java.io.Serializable;

/** A number for each row, which may move with the stages. */
public interface RowTerm extends Serializable {
  /** Also records its derivatives. Null on a tile where it is 0. */
  double[] compute(Tile tile, Slopes slopes);

  default RowTerm plus(RowTerm other) {
    return (tile, slopes) -> {
      double[] first = compute(tile, slopes);
      double[] second = other.compute(tile, slopes);
      return first == null ? second : second == null ? first : tile.plus(first, 1, second);
    };
  }

  /** A value that depends on no stage, or is held fixed. */
  static RowTerm fixed(Tile.Derived<double[]> values) {
    return (tile, slopes) -> tile.get(values);
  }

  /** A value times factors, all of whose derivatives follow from those of the factors. */
  static RowTerm product(Tile.Derived<double[]> values, Factor... factors) {
    return (tile, slopes) -> {
      double[] product = tile.ones();
      for (Factor factor : factors) {
        if (tile.get(factor) == null) {
          return null;
        }
        product = tile.times(product, tile.get(factor));
      }
      product = tile.times(product, tile.get(values));
      for (Factor factor : factors) {
        factor.dependence().addSlopes(tile, product, slopes);
      }
      return product;
    };
  }
}
