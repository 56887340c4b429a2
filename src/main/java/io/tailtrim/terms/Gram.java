package io.tailtrim.terms;

import io.tailtrim.linalg.Cholesky;
import io.tailtrim.linalg.Kernels;
import io.tailtrim.linalg.SymmetricMatrix;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** X' diag(w) X, and what it shows of the collinear terms. */
public final class Gram implements Summary<Gram> {
  /**
   * Rounding in the sums of millions of rows can leave a collinear term up to this share of its
   * squares. Such a term is judged by its residuals, row by row.
   */
  private static final double DOUBTFUL = 1e-8;

  /** The cross-products of some combinations of the terms. */
  static final class Residuals implements Summary<Residuals> {
    private final transient Terms terms;
    private final transient Tile.Derived<double[]> weights;
    private final transient double[][] combinations;
    private final SymmetricMatrix sums;

    Residuals(Terms terms, Tile.Derived<double[]> weights, double[][] combinations) {
      this.terms = terms;
      this.weights = weights;
      this.combinations = combinations;
      sums = new SymmetricMatrix(combinations.length);
    }

    @Override
    public void add(Tile tile) {
      double[] w = tile.get(weights);
      if (w != null) {
        double[][] residuals =
            Arrays.stream(combinations).map(tile.get(terms)::times).toArray(double[][]::new);
        Kernels.addCrossProducts(residuals, w, tile.size(), sums.packed);
      }
    }

    @Override
    public void merge(Residuals other) {
      sums.add(other.sums);
    }
  }

  private final transient Terms terms;
  private final transient Tile.Derived<double[]> weights;
  private final SymmetricMatrix sums;

  /** The weights are null on a tile that takes no part. */
  public Gram(Terms terms, Tile.Derived<double[]> weights) {
    this.terms = terms;
    this.weights = weights;
    this.sums = new SymmetricMatrix(terms.size());
  }

  public static Pass<SymmetricMatrix> of(Rows rows, Terms terms, Tile.Derived<double[]> weights) {
    return rows.fold(() -> new Gram(terms, weights)).map(gram -> gram.sums);
  }

  @Override
  public void add(Tile tile) {
    double[] w = tile.get(weights);
    if (w != null) {
      tile.get(terms).addCrossProducts(w, sums);
    }
  }

  @Override
  public void merge(Gram other) {
    sums.add(other.sums);
  }

  /** Whether no term is even near to being collinear. */
  public boolean isClearlyRegular() {
    return new Cholesky(sums, DOUBTFUL).aliased().isEmpty();
  }

  /**
   * The terms that the others explain, given the sums with these weights. It rarely takes a pass.
   */
  public static Pass<BitSet> collinear(
      Rows rows, Terms terms, Tile.Derived<double[]> weights, SymmetricMatrix sums) {
    Cholesky clear = new Cholesky(sums, DOUBTFUL);
    BitSet collinear = clear.aliased();
    int[] doubtful =
        collinear.stream().filter(j -> clear.unexplained(j) > Cholesky.COLLINEAR).toArray();
    if (doubtful.length == 0) {
      return Pass.of(collinear);
    }
    double[][] combinations = new double[doubtful.length][];
    for (int d = 0; d < doubtful.length; d++) {
      combinations[d] = clear.solve(sums.row(doubtful[d]));
      combinations[d][doubtful[d]] = -1;
    }
    return rows.fold(() -> new Residuals(terms, weights, combinations))
        .map(
            residuals -> {
              Cholesky exact =
                  new Cholesky(
                      residuals.sums, d -> Cholesky.COLLINEAR * sums.get(doubtful[d], doubtful[d]));
              IntStream.range(0, doubtful.length)
                  .forEach(d -> collinear.set(doubtful[d], exact.isAliased(d)));
              return collinear;
            });
  }
}
