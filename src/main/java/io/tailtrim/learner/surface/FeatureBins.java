package io.tailtrim.learner.surface;

import io.tailtrim.learner.FeatureRows;
import io.tailtrim.learner.surface.FeatureFactor.Shape;
import io.tailtrim.linalg.Edges;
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

  /** A factor's means in a bin are taken over so many of its values. */
  private static final int TYPICAL = 32;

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
    // The gaps come last.
    float[] ascending = values.clone();
    Arrays.sort(ascending);
    double[] sorted = withoutGaps(ascending);
    double[] edges = quantilesBelowTop(sorted, STEP_QUANTILES);
    offer(feature, sorted, edges, sorted.length < values.length, powers);
    binCount = edges.length + 2;
    int[] binOf = bins(edges, values);
    int[] counts = new int[binCount];
    for (int bin : binOf) {
      counts[bin]++;
    }
    commonest =
        IntStream.range(0, binCount).reduce((a, b) -> counts[b] > counts[a] ? b : a).orElseThrow();
    rows = new int[values.length - counts[commonest]];
    bins = new int[rows.length];
    for (int i = 0, k = 0; k < rows.length; i++) {
      rows[k] = i;
      bins[k] = binOf[i];
      k += binOf[i] == commonest ? 0 : 1;
    }
    means = new double[factors.size() - 2 * edges.length][binCount];
    meanSquares = new double[means.length][binCount];
    float[] typical = typical(ascending, counts);
    for (int f = 0; f < means.length; f++) {
      average(f, typical);
    }
  }

  private static double[] withoutGaps(float[] ascending) {
    int size = ascending.length;
    while (size > 0 && Float.isNaN(ascending[size - 1])) {
      size--;
    }
    double[] sorted = new double[size];
    Arrays.setAll(sorted, i -> ascending[i]);
    return sorted;
  }

  private void offer(int feature, double[] sorted, double[] edges, boolean gaps, boolean powers) {
    if (gaps) {
      factors.add(new FeatureFactor(feature, Shape.GAP, 0));
    }
    if (edges.length > 1) {
      float mean = (float) (Arrays.stream(sorted).reduce(0, Double::sum) / sorted.length);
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
  private static int[] bins(double[] edges, float[] values) {
    double[] numbers = new double[values.length];
    Arrays.setAll(numbers, i -> values[i]);
    int[] bins = Edges.below(edges, numbers, numbers.length);
    for (int i = 0; i < bins.length; i++) {
      bins[i] = Float.isNaN(values[i]) ? edges.length + 1 : bins[i];
    }
    return bins;
  }

  /** Evenly spaced values of each bin in turn, which stand for all its rows. */
  private static float[] typical(float[] ascending, int[] counts) {
    float[] typical = new float[counts.length * TYPICAL];
    for (int bin = 0, from = 0; bin < counts.length; from += counts[bin++]) {
      for (int k = 0; k < TYPICAL; k++) {
        typical[bin * TYPICAL + k] =
            counts[bin] == 0
                ? Float.NaN
                : ascending[from + (int) ((k + 0.5) / TYPICAL * counts[bin])];
      }
    }
    return typical;
  }

  private void average(int f, float[] typical) {
    double[] values = new double[typical.length];
    Arrays.fill(values, 1);
    factors.get(f).scale(typical, 0, values.length, values);
    for (int i = 0; i < values.length; i++) {
      means[f][i / TYPICAL] += values[i] / TYPICAL;
      meanSquares[f][i / TYPICAL] += values[i] * values[i] / TYPICAL;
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

  /** Sums of 0 for each bin, to which {@link #addUp} adds. */
  double[][] blankSums(int width) {
    return new double[binCount][width];
  }

  /** Adds some rows' vectors to their bins' sums, but for the commonest bin. */
  void addUp(double[][] vectors, int from, int to, double[][] sums) {
    int first = Arrays.binarySearch(rows, from);
    for (int k = first < 0 ? -first - 1 : first; k < rows.length && rows[k] < to; k++) {
      double[] sum = sums[bins[k]];
      double[] vector = vectors[rows[k] - from];
      for (int j = 0; j < sum.length; j++) {
        sum[j] += vector[j];
      }
    }
  }

  /**
   * For each factor, about how much its product with a parent takes off the sum of squares.
   *
   * @param at where the parent's pulls are in the sums; its masses follow them
   */
  double[] gains(ParentProduct parent, double[][] sums, int at) {
    double[] pulls = byBin(sums, at, parent.pull());
    double[] masses = byBin(sums, at + 1, parent.mass());
    double[] gains = new double[factors.size()];
    for (int f = 0; f < means.length; f++) {
      double pull = 0, shared = 0, mass = 0;
      for (int bin = 0; bin < binCount; bin++) {
        pull += means[f][bin] * pulls[bin];
        shared += means[f][bin] * masses[bin];
        mass += meanSquares[f][bin] * masses[bin];
      }
      gains[f] = parent.gain(pull, shared, mass);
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

  private double[] byBin(double[][] sums, int at, double total) {
    double[] own = new double[binCount];
    double rest = total;
    for (int bin = 0; bin < binCount; bin++) {
      own[bin] = sums[bin][at];
      rest -= own[bin];
    }
    own[commonest] = rest;
    return own;
  }
}
