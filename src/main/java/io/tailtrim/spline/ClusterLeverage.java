package io.tailtrim.spline;

import io.tailtrim.linalg.Kernels;
import io.tailtrim.outcome.InArm;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/**
 * Multiplies each cluster's residuals r by (I - H)^(-1/2), where H is its block of the hat matrix,
 * after Bell and McCaffrey (2002). With whitened columns U, H is U U'. So the product is r + U c,
 * and c follows from the cluster's U'U and U'r, however many rows it has.
 */
final class ClusterLeverage implements Summary<ClusterLeverage> {
  /** Below this an eigenvalue's effect is at its limit. */
  private static final double NEGLIGIBLE = 1e-8;

  private record Cluster(long high, long low) implements Serializable {
    static Cluster of(Tile tile, int row) {
      return new Cluster(tile.cluster(0, row), tile.cluster(1, row));
    }
  }

  private final transient InArm seen;
  private final transient Tile.Derived<double[][]> columns;
  private final transient Tile.Derived<double[]> residuals;

  /** For each cluster, the rows of the lower triangle of U'U, and then U'r. */
  private final Map<Cluster, double[][]> sums = new HashMap<>();

  ClusterLeverage(InArm seen, Tile.Derived<double[][]> columns, Tile.Derived<double[]> residuals) {
    this.seen = seen;
    this.columns = columns;
    this.residuals = residuals;
  }

  static Pass<Tile.Derived<double[]>> corrected(
      Rows rows, InArm seen, Tile.Derived<double[][]> columns, Tile.Derived<double[]> residuals) {
    return rows.fold(() -> new ClusterLeverage(seen, columns, residuals))
        .map(
            found -> {
              Map<Cluster, double[]> additions = new HashMap<>();
              found.sums.forEach((cluster, sums) -> additions.put(cluster, addition(sums)));
              return tile -> {
                double[][] u = tile.get(columns);
                double[] corrected = tile.plus(tile.zeros(), 1, tile.get(residuals));
                for (int i = 0; i < tile.size(); i++) {
                  double[] c = additions.get(Cluster.of(tile, i));
                  for (int j = 0; j < c.length; j++) {
                    corrected[i] += u[j][i] * c[j];
                  }
                }
                return corrected;
              };
            });
  }

  private static double[] addition(double[][] sums) {
    int width = sums.length - 1;
    double[] c = new double[width];
    double[][] symmetric = new double[width][];
    Arrays.setAll(
        symmetric,
        r ->
            IntStream.range(0, width)
                .mapToDouble(k -> sums[Math.max(r, k)][Math.min(r, k)])
                .toArray());
    EigenDecomposition eigen = new EigenDecomposition(MatrixUtils.createRealMatrix(symmetric));
    for (int k = 0; k < width; k++) {
      double leverage = eigen.getRealEigenvalue(k);
      double[] direction = eigen.getEigenvector(k).toArray();
      double factor = leverage < NEGLIGIBLE ? 0.5 : (Leverage.enlargement(leverage) - 1) / leverage;
      Kernels.addMultiple(c, factor * Kernels.dot(direction, sums[width], width), direction, width);
    }
    return c;
  }

  @Override
  public void add(Tile tile) {
    double[] v = seen.weighted(tile);
    if (v == null) {
      return;
    }
    double[][] u = tile.get(columns);
    double[] r = tile.get(residuals);
    double[] row = new double[u.length];
    for (int i = 0; i < tile.size(); i++) {
      double[][] own = sums.computeIfAbsent(Cluster.of(tile, i), first -> zeros(u.length));
      for (int j = 0; j < u.length; j++) {
        row[j] = u[j][i];
        Kernels.addMultiple(own[j], v[i] * row[j], row, j + 1);
      }
      Kernels.addMultiple(own[u.length], v[i] * r[i], row, u.length);
    }
  }

  private static double[][] zeros(int width) {
    return IntStream.rangeClosed(0, width)
        .mapToObj(row -> new double[Math.min(row + 1, width)])
        .toArray(double[][]::new);
  }

  @Override
  public void merge(ClusterLeverage other) {
    other.sums.forEach(
        (cluster, theirs) -> {
          double[][] own = sums.putIfAbsent(cluster, theirs);
          for (int j = 0; own != null && j < own.length; j++) {
            Kernels.addMultiple(own[j], 1, theirs[j], theirs[j].length);
          }
        });
  }
}
