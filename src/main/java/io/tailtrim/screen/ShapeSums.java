package io.tailtrim.screen;

import io.tailtrim.linalg.Kernels;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;
import io.tailtrim.terms.TermMatrix;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A rough score test of every shape at once, on the rows that are picked. It is rough because a
 * curve is freed only of its own covariate's line, a product of nothing, and because the rows count
 * as independent. It serves to choose the few shapes that get an exact test.
 */
final class ShapeSums implements Summary<ShapeSums> {
  private static final Bend[] BENDS = Bend.values();

  /** A covariate's columns are 1, z and then its bends. */
  private static final int LINE = 2;

  /** A column f has the sums of u f, q f, q z f and q f^2, for a residual u of variance q. */
  private static final int SUMS = 4;

  static final int PER_CURVED_TERM = SUMS * (LINE + BENDS.length);

  /**
   * For each shape, in the order of {@link Shapes#list}, its sum with the residuals and that sum's
   * variance.
   */
  record Scores(double[] sums, double[] variances) {
    Scores plus(Scores other) {
      return new Scores(added(sums, other.sums), added(variances, other.variances));
    }

    private static double[] added(double[] x, double[] y) {
      return IntStream.range(0, x.length).mapToDouble(j -> x[j] + y[j]).toArray();
    }

    double z(int shape) {
      return variances[shape] > 0 ? Math.abs(sums[shape]) / Math.sqrt(variances[shape]) : 0;
    }
  }

  private final transient Shapes shapes;
  private final transient Residuals residuals;
  private final transient Tile.Derived<double[]> picked;
  private final double[][] curves;
  private final double[][] products;
  private final double[][] productVariances;

  ShapeSums(Shapes shapes, Residuals residuals, Tile.Derived<double[]> picked) {
    this.shapes = shapes;
    this.residuals = residuals;
    this.picked = picked;
    curves = new double[shapes.curved().size()][PER_CURVED_TERM];
    products = triangle(shapes.paired().size());
    productVariances = triangle(shapes.paired().size());
  }

  private static double[][] triangle(int size) {
    return IntStream.range(0, size).mapToObj(double[]::new).toArray(double[][]::new);
  }

  @Override
  public void add(Tile tile) {
    double[] variance = tile.get(residuals.variance());
    if (variance == null) {
      return;
    }
    double[] marks = tile.get(picked);
    double[] r = tile.get(residuals.values());
    double[] v = tile.weights();
    TermMatrix matrix = tile.get(shapes.terms());
    double[] factors = new double[products.length];
    double[] squares = new double[products.length];
    for (int i = 0; i < tile.size(); i++) {
      if (marks[i] == 0 || variance[i] == 0) {
        continue;
      }
      double u = v[i] * r[i];
      // The squared residual alone is far too small in a cell where a rare event did not happen.
      double q = (u * u + v[i] * v[i] * variance[i]) / 2;
      for (int j = 0; j < curves.length; j++) {
        addCurves(curves[j], shapes.curved().get(j).value(matrix, i), u, q);
      }
      for (int j = 0; j < factors.length; j++) {
        factors[j] = shapes.paired().get(j).factor(matrix, i);
        squares[j] = factors[j] * factors[j];
        Kernels.addMultiple(products[j], u * factors[j], factors, j);
        Kernels.addMultiple(productVariances[j], q * squares[j], squares, j);
      }
    }
  }

  private static void addCurves(double[] sums, double z, double u, double q) {
    for (int k = 0; k < LINE + BENDS.length; k++) {
      double f = k == 0 ? 1 : k == 1 ? z : BENDS[k - LINE].of(z);
      sums[SUMS * k] += u * f;
      sums[SUMS * k + 1] += q * f;
      sums[SUMS * k + 2] += q * z * f;
      sums[SUMS * k + 3] += q * f * f;
    }
  }

  @Override
  public void merge(ShapeSums other) {
    add(curves, other.curves);
    add(products, other.products);
    add(productVariances, other.productVariances);
  }

  private static void add(double[][] sums, double[][] more) {
    for (int j = 0; j < sums.length; j++) {
      Kernels.addMultiple(sums[j], 1, more[j], sums[j].length);
    }
  }

  Scores scores() {
    DoubleStream.Builder sums = DoubleStream.builder();
    DoubleStream.Builder variances = DoubleStream.builder();
    for (double[] s : curves) {
      double mass = s[1];
      double meanZ = s[2] / mass;
      double spread = s[SUMS + 2] - meanZ * s[2];
      for (int at = SUMS * LINE; at < s.length; at += SUMS) {
        double mean = s[at + 1] / mass;
        double slope = (s[at + 2] - meanZ * s[at + 1]) / spread;
        double left = s[at + 3] - mean * s[at + 1] - slope * slope * spread;
        boolean curved = left > Screen.NOTHING_NEW * s[at + 3];
        sums.add(curved ? s[at] - mean * s[0] - slope * (s[SUMS] - meanZ * s[0]) : 0);
        variances.add(curved ? left : 0);
      }
    }
    Arrays.stream(products).flatMapToDouble(Arrays::stream).forEach(sums);
    Arrays.stream(productVariances).flatMapToDouble(Arrays::stream).forEach(variances);
    return new Scores(sums.build().toArray(), variances.build().toArray());
  }
}
