package io.tailtrim.learner.network;

import io.tailtrim.learner.Loss;
import io.tailtrim.learner.StartingRows;
import io.tailtrim.learner.TrainingExamples;
import io.tailtrim.linalg.FloatMatrices;
import io.tailtrim.linalg.Hashing;
import java.util.Arrays;
import java.util.Optional;

/**
 * Trains a {@link Network}. With more rows it takes more steps and holds the weights back less, so
 * that it goes on improving. What is kept is a running mean of the weights, at the point where the
 * stopping rows' deviance was least.
 */
public final class NetworkTraining {
  /** A network's size. A layer's units are a multiple of 3, as the fastest loop takes them. */
  public enum Size {
    FOR_OUTCOME(33, 6),

    /** A treatment is so noisy that less can be learned of it. */
    FOR_TREATMENT(21, 3);

    private final int units;

    /** The steps number this many times the square root of the rows. */
    private final int steps;

    Size(int units, int steps) {
      this.units = units;
      this.steps = steps;
    }
  }

  private static final int HIDDEN_LAYERS = 4;

  /** A network that was trained on a quarter of the rows has taken half of its steps already. */
  private static final double CONTINUED = 0.5;

  /** The rate rises to this over the first steps, and falls to 0 over the last two thirds. */
  private static final double RATE = 0.01;

  /**
   * On more rows a trained network goes on at a lower rate, or it would lose what it had learned.
   */
  private static final double ROWS_AT_FULL_RATE = 150_000;

  private static final int RISING_STEPS = 100;

  /**
   * At each step a feature's weights move toward 0 by this much, times the rate and over the square
   * root of the rows, so that a unit reads few features.
   */
  private static final double SPARSITY = 16;

  /** Every weight shrinks by this share of itself, scaled in the same way. */
  private static final double DECAY = 5;

  /** The stopping rows judge the network so many times. */
  private static final int ROUNDS = 12;

  private static final int PATIENCE = 4;

  /** More stopping rows than these would cost time, and choose the same round. */
  private static final int MOST_JUDGES = 25_000;

  /**
   * What to train.
   *
   * @param firstArm how many features there are before the indicators of the arms
   * @param start a network of the same shape that was trained on a quarter of these rows
   */
  public record Task(Loss loss, int firstArm, Size size, long seed, Optional<Network> start) {}

  private final Loss loss;
  private final StartingRows fitting;
  private final double rootOfRows;
  private final int stepsPerRound;
  private final float topRate;
  private final Network current;
  private final Network mean;
  private final Steering[] steerings;
  private final Network.Units units;

  /** The inputs of the first layer, and of any other, with a row for each row of the batch. */
  private final float[][] featuresByRow;

  private final float[][] unitsByRow;
  private float[][] errors;
  private float[][] earlierErrors;
  private int steps;

  private NetworkTraining(Task task, StartingRows fitting) {
    loss = task.loss();
    this.fitting = fitting;
    rootOfRows = Math.sqrt(fitting.rows().size());
    boolean continued = task.start().isPresent();
    stepsPerRound =
        (int) Math.ceil(task.size().steps * (continued ? CONTINUED : 1) * rootOfRows / ROUNDS);
    topRate =
        (float) (RATE * (continued ? Math.min(1, Math.sqrt(ROWS_AT_FULL_RATE) / rootOfRows) : 1));
    int arms = 1 + fitting.rows().inputs().columns().length - task.firstArm();
    current = task.start().map(NetworkTraining::copy).orElseGet(() -> untrained(task, arms));
    mean = copy(current);
    steerings =
        Arrays.stream(current.layers())
            .map(layer -> new Steering(layer.length, layer[0].length))
            .toArray(Steering[]::new);
    units = new Network.Units(current, Network.BATCH);
    featuresByRow = new float[Network.BATCH][task.firstArm() + 1];
    unitsByRow = new float[Network.BATCH][task.size().units + 1];
    errors = new float[Math.max(arms, task.size().units + 1)][Network.BATCH];
    earlierErrors = new float[errors.length][Network.BATCH];
  }

  private static Network untrained(Task task, int arms) {
    int width = task.size().units;
    float[][][] layers = new float[HIDDEN_LAYERS + 1][][];
    long draw = task.seed();
    for (int layer = 0; layer < HIDDEN_LAYERS; layer++) {
      int inputs = 1 + (layer == 0 ? task.firstArm() : width);
      layers[layer] = new float[width][inputs];
      for (int input = 0; input < inputs; input++) {
        for (float[] weights : layers[layer]) {
          weights[input] = (float) (Hashing.mix(draw++) * 0x1p-63 * Math.sqrt(2.0 / inputs));
        }
      }
    }
    // The last layer starts at 0, so that the network starts by adding nothing.
    layers[HIDDEN_LAYERS] = new float[arms][width + 1];
    return new Network(layers);
  }

  private static Network copy(Network network) {
    return new Network(
        Arrays.stream(network.layers())
            .map(layer -> Arrays.stream(layer).map(float[]::clone).toArray(float[][]::new))
            .toArray(float[][][]::new));
  }

  /** Empty where no network does better on the stopping rows than their starting margins do. */
  public static Optional<Network> train(Task task, StartingRows fitting, StartingRows setAside) {
    StartingRows stopping = setAside.first(MOST_JUDGES);
    Loss loss = task.loss();
    NetworkTraining training = new NetworkTraining(task, fitting);
    // A trained network gets worse until the rate has fallen again.
    int patience = task.start().isPresent() ? ROUNDS : PATIENCE;
    Network best = null;
    double least = loss.total(stopping.rows(), stopping.margins());
    for (int round = 0, bestRound = 0; round < ROUNDS && round - bestRound <= patience; round++) {
      if (Thread.currentThread().isInterrupted()) {
        throw new IllegalStateException("The training was interrupted.");
      }
      for (int step = 0; step < training.stepsPerRound; step++) {
        training.step();
      }
      double[] margins = stopping.margins().clone();
      Network.addTo(
          training.mean.outputs(stopping.rows().inputs()), stopping.rows().inputs(), margins);
      double deviance = loss.total(stopping.rows(), margins);
      if (deviance < least) {
        least = deviance;
        bestRound = round;
        best = copy(training.mean);
      }
    }
    return Optional.ofNullable(best);
  }

  /** Learns from the next batch. */
  private void step() {
    TrainingExamples rows = fitting.rows();
    int from = steps % Math.max(1, rows.size() / Network.BATCH) * Network.BATCH;
    int size = current.forward(rows.inputs(), from, units);
    for (int i = 0; i < size; i++) {
      int arm = rows.inputs().arm(from + i);
      double margin = fitting.margins()[from + i] + Network.inArm(units.outputs(), arm, i);
      double predicted = loss == Loss.LOGISTIC ? Loss.probability(margin) : margin;
      errors[0][i] =
          (float) (rows.weights()[from + i] * (predicted - rows.target()[from + i]) / size);
      for (int other = 1; other < units.outputs().length; other++) {
        errors[other][i] = other == arm ? errors[0][i] : 0;
      }
    }
    steps++;
    for (int layer = steerings.length - 1; layer >= 0; layer--) {
      float[][] weights = current.layers()[layer];
      if (layer > 0) {
        FloatMatrices.multiplyLong(earlierErrors, FloatMatrices.transposed(weights), errors, size);
        for (int input = 0; input < units.slopes[layer].length; input++) {
          scale(earlierErrors[input], units.slopes[layer][input], size);
        }
      }
      float[][] byRow = layer == 0 ? featuresByRow : unitsByRow;
      FloatMatrices.transpose(units.values[layer], byRow, size);
      float[][] gradient =
          FloatMatrices.timesShort(Arrays.copyOf(errors, weights.length), byRow, size);
      move(layer, steerings[layer].direction(gradient));
      float[][] spare = errors;
      errors = earlierErrors;
      earlierErrors = spare;
    }
  }

  private static void scale(float[] values, float[] factors, int size) {
    for (int i = 0; i < size; i++) {
      values[i] *= factors[i];
    }
  }

  /** Moves one layer's weights against this direction, and their running mean after them. */
  private void move(int layer, float[][] direction) {
    float left = 1 - (float) steps / (stepsPerRound * ROUNDS);
    float rate = topRate * Math.min(1, Math.min((float) steps / RISING_STEPS, 1.5f * left));
    float decay = (float) (DECAY / rootOfRows);
    float pull = (float) (rate * SPARSITY / rootOfRows);
    float[][] weights = current.layers()[layer];
    for (int unit = 0; unit < weights.length; unit++) {
      float[] own = weights[unit];
      for (int input = 0; input < own.length; input++) {
        own[input] -= rate * (direction[unit][input] + decay * own[input]);
      }
      for (int input = 0; layer == 0 && input < own.length; input++) {
        own[input] -= Math.max(-pull, Math.min(pull, own[input]));
      }
    }
    Steering.follow(mean.layers()[layer], weights, 1f / Math.min(steps, stepsPerRound));
  }
}
