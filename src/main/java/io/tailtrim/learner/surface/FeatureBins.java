package io.tailtrim.learner.surface;

import io.tailtrim.learner.FeatureRows;
import io.tailtrim.learner.surface.FeatureFactor.Shape;
import io.tailtrim.linalg.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The factors that can be made from one feature, and a quick score for each. The rows are summed
 * once within bins of the feature, and every factor is scored from its means within those bins.
 */
final class FeatureBins {
  private static final double[] STEP_QUANTILES =
      DoubleStream.concat(
              DoubleStream.of(0, 0.005, 0.02, 0.98, 0.995),
              IntStream.range(1, 20).mapToDouble(k -> k / 20.0))
          .toArray();
  private static final double[] RAMPS_BESIDE_POWERS = {0.25, 0.5, 0.75};
  private static final double[] RAMPS_ALONE = {0.05, 0.2, 0.35, 0.5, 0.65, 0.8, 0.95};

  private final List<FeatureFactor> factors = new ArrayList<>();
  private final int binCount;
  private final int commonest;

  /**
   * The rows outside the commonest bin, whose own sums are found by subtraction. For an indicator
   * that skips most rows.
   */
  private final int[] rows;

  private final int[] bins;

  /**
   * Each factor's mean in each bin. The steps, which are the last factors, are left out because
   * running sums score them.
   */
  private final double[][] means;

  private final double[][] meanSquares;

  /** With {@code powers}, squares and cubes are on offer too. */
  FeatureBins(FeatureRows inputs, int feature, boolean powers) {
    float[] values =
        Arrays.copyOfRange(
            inputs.columns()[feature], inputs.offset(), inputs.offset() + inputs.size());
    double[] sorted =
        IntStream.range(0, values.length)
            .mapToDouble(i -> values[i])
            .filter(x -> !Double.isNaN(x))
            .sorted()
            .toArray();
    double[] edges = quantilesBelowTop(sorted, STEP_QUANTILES);
    offer(feature, sorted, edges, sorted.length < values.length, powers);
    binCount = edges.length + 2;
    int[] binOf = IntStream.range(0, values.length).map(i -> bin(edges, values[i])).toArray();
    int[] counts = new int[binCount];
    Arrays.stream(binOf).forEach(bin -> counts[bin]++);
    commonest =
        IntStream.range(0, binCount).reduce((a, b) -> counts[b] > counts[a] ? b : a).orElseThrow();
    rows = IntStream.range(0, values.length).filter(i -> binOf[i] != commonest).toArray();
    bins = Arrays.stream(rows).map(i -> binOf[i]).toArray();
    means = new double[factors.size() - 2 * edges.length][binCount];
    meanSquares = new double[means.length][binCount];
    for (int f = 0; f < means.length; f++) {
      average(f, inputs, binOf, counts);
    }
  }

  private void offer(int feature, double[] sorted, double[] edges, boolean gaps, boolean powers) {
    if (gaps) {
      factors.add(new FeatureFactor(feature, Shape.GAP, 0));
    }
    if (edges.length > 1) {
      float mean = (float) Arrays.stream(sorted).average().orElseThrow();
      for (Shape power :
          powers ? List.of(Shape.LINEAR, Shape.SQUARE, Shape.CUBE) : List.of(Shape.LINEAR)) {
        factors.add(new FeatureFactor(feature, power, mean));
      }
      for (double knot : quantilesBelowTop(sorted, powers ? RAMPS_BESIDE_POWERS : RAMPS_ALONE)) {
        if (knot > sorted[0]) {
          factors.add(new FeatureFactor(feature, Shape.RAMP_ABOVE, (float) knot));
          factors.add(new FeatureFactor(feature, Shape.RAMP_BELOW, (float) knot));
        }
      }
    }
    for (double edge : edges) {
      factors.add(new FeatureFactor(feature, Shape.STEP_ABOVE, (float) edge));
      factors.add(new FeatureFactor(feature, Shape.STEP_BELOW, (float) edge));
    }
  }

  private static double[] quantilesBelowTop(double[] sorted, double[] levels) {
    return Arrays.stream(levels)
        .filter(level -> sorted.length > 0)
        .map(level -> sorted[(int) (level * (sorted.length - 1))])
        .filter(value -> value < sorted[sorted.length - 1])
        .sorted()
        .distinct()
        .toArray();
  }

  /** A bin includes its upper edge, and the last is for gaps. */
  private static int bin(double[] edges, float value) {
    if (Float.isNaN(value)) {
      return edges.length + 1;
    }
    int found = Arrays.binarySearch(edges, value);
    return found >= 0 ? found : -found - 1;
  }

  private void average(int f, FeatureRows inputs, int[] binOf, int[] counts) {
    double[] values = new double[binOf.length];
    FactorProduct.ONE.times(factors.get(f)).evaluate(inputs, values);
    for (int i = 0; i < values.length; i++) {
      means[f][binOf[i]] += values[i];
      meanSquares[f][binOf[i]] += values[i] * values[i];
    }
    for (int bin = 0; bin < binCount; bin++) {
      means[f][bin] /= Math.max(1, counts[bin]);
      meanSquares[f][bin] /= Math.max(1, counts[bin]);
    }
  }

  /**
   * The factors in order: the indicator of a gap if there are gaps, and then the others, simplest
   * first.
   */
  List<FeatureFactor> factors() {
    return factors;
  }

  /** Whether the feature has a single step to offer, as an indicator does. */
  boolean isTwoValued() {
    return binCount <= 3;
  }

  /** For each factor, about how much its product with the parent takes off the sum of squares. */
  double[] gains(ParentProduct parent) {
    double[] pulls = new double[binCount];
    double[] masses = new double[binCount];
    addUp(parent, pulls, masses);
    double[] gains = new double[factors.size()];
    for (int f = 0; f < means.length; f++) {
      gains[f] =
          parent.gain(
              Kernels.dot(means[f], pulls, binCount),
              Kernels.dot(means[f], masses, binCount),
              Kernels.dot(meanSquares[f], masses, binCount));
    }
    double pullBelow = 0;
    double massBelow = 0;
    for (int bin = 0, f = means.length; f < gains.length; bin++, f += 2) {
      pullBelow += pulls[bin];
      massBelow += masses[bin];
      double massAbove = parent.mass() - masses[binCount - 1] - massBelow;
      gains[f] = parent.gain(parent.pull() - pulls[binCount - 1] - pullBelow, massAbove, massAbove);
      gains[f + 1] = parent.gain(pullBelow, massBelow, massBelow);
    }
    return gains;
  }

  private void addUp(ParentProduct parent, double[] pulls, double[] masses) {
    double[] rowPulls = parent.pulls();
    double[] rowMasses = parent.masses();
    for (int k = 0; k < rows.length; k++) {
      int row = rows[k];
      int bin = bins[k];
      pulls[bin] += rowPulls[row];
      masses[bin] += rowMasses[row];
    }
    double pull = parent.pull();
    double mass = parent.mass();
    for (int bin = 0; bin < binCount; bin++) {
      pull -= pulls[bin];
      mass -= masses[bin];
    }
    pulls[commonest] = pull;
    masses[commonest] = mass;
  }
}
