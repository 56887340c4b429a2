package io.tailtrim.learner.network;

import io.tailtrim.learner.Loss;
import io.tailtrim.learner.StartingRows;
import io.tailtrim.learner.TrainingExamples;
import io.tailtrim.linalg.Hashing;
import java.util.Arrays;
import java.util.Optional;

/**
 * Trains a {@link Network} by Adam (Kingma and Ba, 2015). What is kept is a running mean of the
 * weights, at the point where the stopping rows' deviance was least.
 */
public final class NetworkTraining {

  private static final float RATE = 0.01f;

  /** At each step every weight shrinks by this share of itself, times the rate. */
  private static final float DECAY = 0.02f;

  /**
   * A feature's weights also move this far toward 0, times the rate, so that a unit reads few
   * features.
   */
  private static final float SPARSITY = 0.05f;

  private static final float MOMENTUM = 0.9f;
  private static final float MEMORY = 0.99f;

  /** The stopping rows judge the network after each round of this many batches or more. */
  private static final int LEAST_BATCHES_PER_ROUND = 100;

  private static final int MOST_ROUNDS = 40;
  private static final int PATIENCE = 5;

  private final Loss loss;
  private final Network current;
  private final Network mean;
  private final float[][][] gradientMeans;
  private final float[][][] gradientSquares;
  private final Network.Units units;

  /** How many units each hidden layer has. */
  private final int hidden;

  private final float[][] byRow;
  private final float[] gradient;
  private float[][] errors;
  private float[][] earlierErrors;
  private int steps;

  private NetworkTraining(Loss loss, int features, int hidden, long seed) {
    this.loss = loss;
    this.hidden = hidden;
    byRow = new float[Network.BATCH][hidden];
    gradient = new float[hidden];
    errors = new float[hidden][Network.BATCH];
    earlierErrors = new float[hidden][Network.BATCH];
    current = new Network(zeros(features));
    mean = new Network(zeros(features));
    gradientMeans = zeros(features);
    gradientSquares = zeros(features);
    units = new Network.Units(current);
    // The last layer starts at 0, so that the network starts by adding nothing.
    long draw = seed;
    for (float[][] layer : Arrays.copyOf(current.layers(), 2)) {
      for (float[] weights : layer) {
        for (int unit = 0; unit < hidden; unit++) {
          weights[unit] = (float) (Hashing.mix(draw++) * 0x1p-63 * Math.sqrt(2.0 / layer.length));
        }
      }
    }
  }

  private float[][][] zeros(int features) {
    return new float[][][] {
      new float[features + 1][hidden], new float[hidden + 1][hidden], new float[hidden + 1][1]
    };
  }

  /** Empty where no network does better on the stopping rows than their starting margins do. */
  public static Optional<Network> train(
      Loss loss, StartingRows fitting, StartingRows stopping, int hidden, long seed) {
    NetworkTraining training =
        new NetworkTraining(loss, fitting.rows().inputs().columns().length, hidden, seed);
    int batches = Math.max(1, fitting.rows().size() / Network.BATCH);
    int perRound = Math.max(LEAST_BATCHES_PER_ROUND, batches / 2);
    Network best = null;
    double least = loss.total(stopping.rows(), stopping.margins());

    for (int round = 0, bestRound = 1;
        round < MOST_ROUNDS && round - bestRound <= PATIENCE;
        round++) {
      if (Thread.currentThread().isInterrupted()) {
        throw new IllegalStateException("The training was interrupted.");
      }
      for (int batch = 0; batch < perRound; batch++) {
        training.step(fitting, training.steps % batches * Network.BATCH, perRound);
      }
      double[] margins = stopping.margins().clone();
      training.mean.addTo(stopping.rows().inputs(), margins);
      double deviance = loss.total(stopping.rows(), margins);

      if (deviance < least) {
        least = deviance;
        bestRound = Math.max(bestRound, round);
        best =
            new Network(
                Arrays.stream(training.mean.layers())
                    .map(layer -> Arrays.stream(layer).map(float[]::clone).toArray(float[][]::new))
                    .toArray(float[][][]::new));
      }
    }
    return Optional.ofNullable(best);
  }

  /** Learns from the batch that starts at this row. The mean is over about {@code span} steps. */
  private void step(StartingRows fitting, int from, int span) {
    TrainingExamples rows = fitting.rows();
    int size = current.forward(rows.inputs(), from, units);
    for (int i = 0; i < size; i++) {
      double margin = fitting.margins()[from + i] + units.output()[i];
      double predicted = loss == Loss.LOGISTIC ? Loss.probability(margin) : margin;
      errors[0][i] =
          (float) (rows.weights()[from + i] * (predicted - rows.target()[from + i]) / size);
    }
    steps++;
    for (int layer = current.layers().length - 1; layer >= 0; layer--) {
      float[][] weights = current.layers()[layer];
      int width = weights[0].length;
      for (int input = 0; layer > 0 && input < hidden; input++) {
        float[] passed = earlierErrors[input];
        float[] slopes = units.slopes[layer][input];
        Network.combine(passed, weights[input], errors, width, size);
        for (int i = 0; i < size; i++) {
          passed[i] *= slopes[i];
        }
      }
      for (int unit = 0; unit < width; unit++) {
        for (int i = 0; i < size; i++) {
          byRow[i][unit] = errors[unit][i];
        }
      }
      for (int input = 0; input < weights.length; input++) {
        Network.combine(gradient, units.values[layer][input], byRow, size, width);
        move(layer, input, 1f / Math.min(steps, span));
      }
      float[][] spare = errors;
      errors = earlierErrors;
      earlierErrors = spare;
    }
  }

  /** Moves one input's weights against their gradient, and their running mean after them. */
  private void move(int layer, int input, float share) {
    float[] weights = current.layers()[layer][input];
    float[] means = mean.layers()[layer][input];
    float[] first = gradientMeans[layer][input];
    float[] second = gradientSquares[layer][input];
    float pull = layer == 0 ? RATE * SPARSITY : 0;
    for (int unit = 0; unit < weights.length; unit++) {
      first[unit] += (1 - MOMENTUM) * (gradient[unit] - first[unit]);
      second[unit] += (1 - MEMORY) * (gradient[unit] * gradient[unit] - second[unit]);
      weights[unit] -=
          RATE * (first[unit] / ((float) Math.sqrt(second[unit]) + 1e-8f) + DECAY * weights[unit]);
      weights[unit] -= Math.max(-pull, Math.min(pull, weights[unit]));
      means[unit] += share * (weights[unit] - means[unit]);
    }
  }
}
