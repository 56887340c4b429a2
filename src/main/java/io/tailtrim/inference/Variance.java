package io.tailtrim.inference;

import io.tailtrim.DataException;
import io.tailtrim.linalg.StandardNormal;
import io.tailtrim.linalg.SymmetricMatrix;
import io.tailtrim.sample.ClusterScan;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.PowerSums;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Tile;
import io.tailtrim.stage.StatisticVector;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * Turns the rows' influence into a variance, and an error into an interval. Only this knows of
 * clusters.
 */
public final class Variance {
  /**
   * How many errors an interval reaches on each side, and the two-sided p-value at any number of
   * them.
   */
  public record Reference(double below, double above, DoubleUnaryOperator pValue) {
    Reference(double critical, DoubleUnaryOperator pValue) {
      this(critical, critical, pValue);
    }
  }

  private final Rows rows;
  private final Pass<Optional<Long>> clusters;
  private final Pass<Reference> reference;

  public Variance(Rows rows, double level) {
    this.rows = rows;
    clusters =
        isClustered()
            ? rows.sumByCluster(Tile::ones).map(sums -> Optional.of(sums.clusters()))
            : Pass.of(Optional.empty());
    reference =
        clusters.map(
            count ->
                count
                    .map(g -> student(g, level))
                    .orElseGet(
                        () ->
                            new Reference(
                                StandardNormal.quantile(0.5 + level / 2),
                                z -> 2 * StandardNormal.cdf(-Math.abs(z)))));
  }

  private static Reference student(long clusters, double level) {
    if (clusters < 2) {
      throw new DataException(
          "All the rows are in one cluster, so no error can be estimated. Name a finer column in --cluster.");
    }
    TDistribution law = new TDistribution(null, clusters - 1.0, 1e-12);
    return new Reference(
        law.inverseCumulativeProbability(0.5 + level / 2),
        t -> 2 * law.cumulativeProbability(-Math.abs(t)));
  }

  public boolean isClustered() {
    return rows.profile().clustered();
  }

  /** Empty for independent rows. */
  public Pass<Optional<Long>> clusters() {
    return clusters;
  }

  /** Those with a row in the arm. */
  public Pass<Long> clustersOf(int arm) {
    return rows.sumByCluster(tile -> tile.arm() == arm ? tile.ones() : null)
        .map(ClusterScan.Squares::clusters);
  }

  /** The sum of the squared influences; or of the clusters' sums, times G / (G - 1). */
  public Pass<Double> of(Tile.Derived<double[]> influence) {
    if (!isClustered()) {
      return rows.sumOfProducts(influence, influence);
    }
    return reference.and(
        rows.sumByCluster(influence),
        (checked, squares) -> {
          double count = clusters.value().orElseThrow();
          return squares.sum() * count / (count - 1);
        });
  }

  /** The same for several statistics, with the products of their influences off the diagonal. */
  public Pass<SymmetricMatrix> covariance(StatisticVector vector) {
    return vector.influences().then(this::covariance);
  }

  private Pass<SymmetricMatrix> covariance(List<Tile.Derived<double[]>> influences) {
    List<Pass<Double>> variances = influences.stream().map(this::of).toList();
    List<Pass<List<Double>>> lower = new ArrayList<>();
    for (int j = 0; j < influences.size(); j++) {
      List<Pass<Double>> row = new ArrayList<>();
      Tile.Derived<double[]> a = influences.get(j);
      for (int k = 0; k < j; k++) {
        Tile.Derived<double[]> b = influences.get(k);
        row.add(
            isClustered()
                ? variances.get(j).andThen(variances.get(k), (ofA, ofB) -> between(a, ofA, b, ofB))
                : rows.sumOfProducts(a, b));
      }
      row.add(variances.get(j));
      lower.add(Pass.all(row));
    }
    return Pass.all(lower).map(all -> SymmetricMatrix.of(all.size(), (j, k) -> all.get(j).get(k)));
  }

  /**
   * A sum by cluster gives only squares, so the covariance comes from the variance of a + r b. The
   * ratio r of the two errors keeps the smaller from being lost in the rounding of the larger.
   */
  private Pass<Double> between(
      Tile.Derived<double[]> a, double ofA, Tile.Derived<double[]> b, double ofB) {
    if (ofA == 0 || ofB == 0) {
      return Pass.of(0.0);
    }
    double r = Math.sqrt(ofA / ofB);
    return of(tile -> tile.plus(tile.get(a), r, tile.get(b))).map(ofSum -> (ofSum / 2 - ofA) / r);
  }

  /** The powers of the influences, added within clusters if there are any. */
  Pass<PowerSums> powers(Tile.Derived<double[]> influence) {
    return isClustered()
        ? reference.and(rows.sumByCluster(influence), (checked, sums) -> sums.powers())
        : PowerSums.of(rows, influence);
  }

  /** The normal law, or Student's with G - 1 degrees of freedom. */
  public Pass<Reference> reference() {
    return reference;
  }
}
