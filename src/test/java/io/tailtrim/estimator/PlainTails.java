package io.tailtrim.estimator;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** The formulas of docs/method.md, transcribed with every row in memory and everything sorted. */
final class PlainTails {
  final int n;
  final int k;
  final double mean;
  final double theta;
  final double threshold;
  private final double[] z;
  private final double[][] scores;
  private final boolean common;
  private final boolean[] dropped;

  /** The score vectors are null with a supplied propensity. */
  PlainTails(double[] z, double[][] scores, Integer trim, boolean common) {
    this.z = z;
    this.scores = scores;
    this.common = common;
    n = z.length;
    k = trim != null ? trim : Math.max(1, count(0.25));
    mean = exactSum(Arrays.stream(z)) / n;
    List<Integer> order =
        IntStream.range(0, n)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(i -> -Math.abs(z[i] - mean))
                    .thenComparingDouble(i -> -z[i]))
            .toList();
    dropped = new boolean[n];
    order.subList(0, k).forEach(i -> dropped[i] = true);
    threshold = Math.abs(z[order.get(k - 1)] - mean);
    theta =
        exactSum(IntStream.range(0, n).filter(i -> !dropped[i]).mapToDouble(i -> z[i])) / (n - k);
  }

  private static double exactSum(DoubleStream values) {
    return values.mapToObj(BigDecimal::new).reduce(BigDecimal.ZERO, BigDecimal::add).doubleValue();
  }

  int count(double factor) {
    return (int) Math.floor(factor * Math.log(n) + 0.5);
  }

  private double[] tail(DoubleUnaryOperator size) {
    return Arrays.stream(z)
        .map(v -> -size.applyAsDouble(v - mean))
        .filter(v -> v < 0)
        .sorted()
        .map(v -> -v)
        .toArray();
  }

  /** Hill's estimate for the right tail (side 1) or the left (side -1). */
  double shape(int side, int m) {
    double[] tail = tail(c -> common ? Math.abs(c) : side * c);
    return IntStream.range(0, m - 1)
        .mapToDouble(j -> Math.log(tail[j] / tail[m - 1]))
        .average()
        .orElseThrow();
  }

  /** B(m), or null if m is not admissible. */
  Double bias(int m) {
    double sum = 0;
    for (int side : new int[] {1, -1}) {
      double[] tail = tail(c -> side * c);
      if (m < 2 || tail.length < m || shape(side, m) >= 1) {
        return null;
      }
      double xi = shape(side, m);
      sum += side * tail[m - 1] * Math.pow((double) m / k, xi) * k / n / (1 - xi);
    }
    return sum * n / (n - k);
  }

  Integer bestCount() {
    Integer best = null;
    double closest = Double.POSITIVE_INFINITY;
    for (int m = count(2); m <= count(16); m++) {
      Double bias = bias(m);
      if (bias != null && Math.abs(theta + bias - mean) < closest) {
        closest = Math.abs(theta + bias - mean);
        best = m;
      }
    }
    return best;
  }

  double correction() {
    Integer m = bestCount();
    return m != null && Math.abs(theta + bias(m) - mean) < Math.abs(theta - mean) ? bias(m) : 0;
  }

  /** V / sqrt(n). */
  double paperError(double b) {
    double[] throughFit = new double[n];
    if (scores != null) {
      RealMatrix s = MatrixUtils.createRealMatrix(scores);
      RealVector keptZ =
          new ArrayRealVector(
              IntStream.range(0, n).mapToDouble(i -> dropped[i] ? 0 : z[i]).toArray());
      throughFit =
          s.operate(
                  MatrixUtils.inverse(s.transpose().multiply(s))
                      .operate(s.preMultiply(keptZ))
                      .mapMultiply(-1))
              .toArray();
    }
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += Math.pow((dropped[i] ? 0 : z[i] - mean) + (double) (n - k) / n * b + throughFit[i], 2);
    }
    return Math.sqrt(sum / (n - k) / n);
  }
}
