package io.tailtrim.learner.network;

import static io.tailtrim.linalg.FloatMatrices.timesShort;
import static io.tailtrim.linalg.FloatMatrices.transposed;

/**
 * Turns one layer's gradients into steps by SOAP (Vyas and others, 2024). That is Adam (Kingma and
 * Ba, 2015) along the principal axes of the recent gradients, both among the layer's inputs and
 * among its units. Adam alone learns the faint parts of a shape very slowly, and those parts are
 * the bias that remains on a large table.
 */
final class Steering {
  /** The share of a new gradient in the running mean of the gradients. */
  private static final float FRESH = 0.1f;

  /** Its share in the running mean of their squares. */
  private static final float FRESH_SQUARE = 0.01f;

  private static final int STEPS_PER_LOOK = 4;
  private static final int STEPS_PER_TURN = 20;

  /** The principal axes of some vectors, followed as more of them are seen. */
  private static final class Axes {
    private static final float FRESH_PRODUCT = 0.04f;

    /** Keeps an axis in place where the vectors have no extent along it. */
    private static final float INERTIA = 1e-5f;

    private final float[][] products;
    private float[][] asRows;
    private float[][] asColumns;

    Axes(int size) {
      products = new float[size][size];
      asRows = new float[size][size];
      for (int i = 0; i < size; i++) {
        asRows[i][i] = 1;
      }
      asColumns = asRows;
    }

    /** Takes one step of orthogonal iteration. */
    void turn() {
      float trace = Float.MIN_NORMAL;
      for (int i = 0; i < products.length; i++) {
        trace += products[i][i];
      }
      float[][] turned = timesShort(asRows, products);
      for (int i = 0; i < turned.length; i++) {
        float[] axis = turned[i];
        for (int j = 0; j < axis.length; j++) {
          axis[j] = axis[j] / trace + INERTIA * asRows[i][j];
        }
        // In single precision the earlier axes must be taken out twice.
        for (int k = 0; k < 2 * i; k++) {
          float[] earlier = turned[k % i];
          float along = dot(axis, earlier);
          for (int j = 0; j < axis.length; j++) {
            axis[j] -= along * earlier[j];
          }
        }
        float length = (float) Math.sqrt(dot(axis, axis));
        for (int j = 0; j < axis.length; j++) {
          axis[j] /= length;
        }
      }
      asRows = turned;
      asColumns = transposed(turned);
    }
  }

  private final Axes inputs;
  private final Axes units;
  private final float[][] means;
  private final float[][] squares;
  private int steps;

  Steering(int unitCount, int inputCount) {
    inputs = new Axes(inputCount);
    units = new Axes(unitCount);
    means = new float[unitCount][inputCount];
    squares = new float[unitCount][inputCount];
  }

  /** The direction to move the weights against, whose entries are at most about 1. */
  float[][] direction(float[][] gradient) {
    if (steps % STEPS_PER_LOOK == 0) {
      float[][] flipped = transposed(gradient);
      follow(units.products, timesShort(gradient, flipped), Axes.FRESH_PRODUCT);
      follow(inputs.products, timesShort(flipped, gradient), Axes.FRESH_PRODUCT);
    }
    if (steps % STEPS_PER_TURN == 0) {
      units.turn();
      inputs.turn();
    }
    steps++;
    float fresh = Math.max(FRESH_SQUARE, 1f / steps);
    float[][] along = timesShort(timesShort(units.asRows, gradient), inputs.asColumns);
    follow(means, along, FRESH);
    for (int i = 0; i < along.length; i++) {
      for (int j = 0; j < along[i].length; j++) {
        squares[i][j] += fresh * (along[i][j] * along[i][j] - squares[i][j]);
        along[i][j] = means[i][j] / ((float) Math.sqrt(squares[i][j]) + 1e-8f);
      }
    }
    return timesShort(timesShort(units.asColumns, along), inputs.asRows);
  }

  /** Moves a running mean this share of the way to the latest values. */
  static void follow(float[][] mean, float[][] latest, float share) {
    for (int i = 0; i < mean.length; i++) {
      for (int j = 0; j < mean[i].length; j++) {
        mean[i][j] += share * (latest[i][j] - mean[i][j]);
      }
    }
  }

  private static float dot(float[] a, float[] b) {
    float sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += a[j] * b[j];
    }
    return sum;
  }
}
