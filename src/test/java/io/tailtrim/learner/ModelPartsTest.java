package io.tailtrim.learner;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.learner.network.Network;
import io.tailtrim.learner.network.NetworkTraining;
import io.tailtrim.learner.surface.Baseline;
import io.tailtrim.learner.surface.Surface;
import io.tailtrim.learner.surface.SurfaceSearch;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The parts of a model that follow what the search for products cannot. */
class ModelPartsTest {
  private static final NetworkTraining.Task AFRESH =
      new NetworkTraining.Task(
          Loss.SQUARED, 4, NetworkTraining.Size.FOR_OUTCOME, 1, Optional.empty());

  private record Drawn(TrainingExamples rows, double[] truth) {
    static Drawn of(
        long seed, int n, int features, double noise, ToDoubleFunction<double[]> shape) {
      Random random = new Random(seed);
      float[][] columns = new float[features][n];
      double[] truth = new double[n];
      double[] x = new double[features];
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < features; j++) {
          x[j] = columns[j][i] = (float) random.nextGaussian();
        }
        truth[i] = shape.applyAsDouble(x);
      }
      double[] weights = new double[n];
      Arrays.fill(weights, 1);
      return new Drawn(
          new TrainingExamples(
              new FeatureRows(columns, new int[0][], null, 0, n),
              Arrays.stream(truth).map(mean -> mean + noise * random.nextGaussian()).toArray(),
              weights),
          truth);
    }

    double squaredError(double[] margins) {
      return IntStream.range(0, truth.length)
          .mapToDouble(i -> Math.pow(margins[i] - truth[i], 2))
          .average()
          .orElseThrow();
    }
  }

  private static double errorOfBaseline(ToDoubleFunction<double[]> shape, int offered) {
    TrainingExamples rows = Drawn.of(1, 600, 60, 1, shape).rows();
    Drawn fresh = Drawn.of(2, 2_000, 60, 1, shape);
    Surface chosen = new SurfaceSearch(Loss.SQUARED, rows, 60).sketch();
    return fresh.squaredError(
        Baseline.fit(Loss.SQUARED, rows, chosen, List.of(), offered)
            .margins(fresh.rows().inputs()));
  }

  @Test
  void weakSlopesAddUpAndCostNothingWhereThereAreNone() {
    ToDoubleFunction<double[]> many = x -> 0.08 * Arrays.stream(x).sum();
    assertThat(errorOfBaseline(many, 60)).isLessThan(0.5 * errorOfBaseline(many, 0));
    assertThat(errorOfBaseline(x -> x[0], 60)).isEqualTo(errorOfBaseline(x -> x[0], 0));
  }

  @Test
  void theNetworkFollowsAWaveThatRunsAskew() {
    // The wave's variance is 0.5, of which no sum of curves in single features explains a fifth.
    ToDoubleFunction<double[]> wave = x -> Math.sin(x[0] + x[1] - x[2]);
    Drawn fresh = Drawn.of(3, 1_000, 4, 0.5, wave);
    Network network =
        NetworkTraining.train(
                AFRESH,
                new StartingRows(Drawn.of(1, 5_000, 4, 0.5, wave).rows(), new double[5_000]),
                new StartingRows(Drawn.of(2, 500, 4, 0.5, wave).rows(), new double[500]))
            .orElseThrow();
    double[] margins = new double[1_000];
    Network.addTo(network.outputs(fresh.rows().inputs()), fresh.rows().inputs(), margins);
    assertThat(fresh.squaredError(margins)).isLessThan(0.025);
  }

  @Test
  void theNetworkIsNotUpsetByFeaturesThatAreConstantOrTheSame() {
    ToDoubleFunction<double[]> wave = x -> Math.sin(x[0] + x[1]);
    List<Drawn> parts =
        List.of(
            Drawn.of(1, 5_000, 4, 0.5, wave),
            Drawn.of(2, 500, 4, 0.5, wave),
            Drawn.of(3, 1_000, 4, 0.5, wave));
    for (Drawn part : parts) {
      float[][] columns = part.rows().inputs().columns();
      columns[2] = columns[1];
      Arrays.fill(columns[3], 0);
    }
    double[] margins = new double[1_000];
    Network network =
        NetworkTraining.train(
                AFRESH,
                new StartingRows(parts.get(0).rows(), new double[5_000]),
                new StartingRows(parts.get(1).rows(), new double[500]))
            .orElseThrow();
    FeatureRows inputs = parts.get(2).rows().inputs();
    Network.addTo(network.outputs(inputs), inputs, margins);
    assertThat(parts.get(2).squaredError(margins)).isLessThan(0.025);
  }
}
