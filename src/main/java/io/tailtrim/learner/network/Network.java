package io.tailtrim.learner.network;

import io.tailtrim.learner.FeatureRows;
import io.tailtrim.linalg.FloatMatrices;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A small neural network. It follows smooth shapes in several covariates at once, which neither
 * products of ramps nor trees follow closely on any number of rows. Its inputs are the features,
 * without the arms. Its first output is the control's, and each further one is what another arm
 * adds to that, so one pass over the layers predicts every arm.
 *
 * <p>All its arithmetic is element by element in single precision, so every machine gets the same
 * bits.
 *
 * @param layers for each layer and each of its units, the weights of the layer's inputs. The last
 *     input of a layer is the constant 1
 */
public record Network(float[][][] layers) implements Serializable {
  static final int BATCH = 512;

  /** Features are cut off this many scales from their center, so that none can swamp a unit. */
  private static final float FARTHEST = 6;

  /** The values that a batch of rows gives every unit. */
  static final class Units {
    /** For each layer and each of its inputs, the rows' values. The last layer is the output. */
    final float[][][] values;

    /** Likewise, the slope of each hidden unit's activation. */
    final float[][][] slopes;

    Units(Network network, int rows) {
      int depth = network.layers.length;
      values = new float[depth + 1][][];
      slopes = new float[depth][][];
      for (int layer = 0; layer < depth; layer++) {
        values[layer] = new float[network.layers[layer][0].length][rows];
        slopes[layer] = new float[values[layer].length - 1][rows];
        Arrays.fill(values[layer][values[layer].length - 1], 1);
      }
      values[depth] = new float[network.layers[depth - 1].length][rows];
    }

    float[][] outputs() {
      return values[values.length - 1];
    }
  }

  /** What a network's outputs give one row in this arm. */
  static double inArm(float[][] outputs, int arm, int row) {
    return outputs[0][row] + (arm == 0 ? 0 : outputs[arm][row]);
  }

  /** Each output, for each row. */
  public float[][] outputs(FeatureRows rows) {
    Units units = new Units(this, Math.min(BATCH, rows.size()));
    float[][] outputs = new float[units.outputs().length][rows.size()];
    for (int from = 0; from < rows.size(); from += BATCH) {
      int size = forward(rows, from, units);
      for (int k = 0; k < outputs.length; k++) {
        System.arraycopy(units.outputs()[k], 0, outputs[k], from, size);
      }
    }
    return outputs;
  }

  /** Adds to each row's margin what these outputs give it in its own arm. */
  public static void addTo(float[][] outputs, FeatureRows rows, double[] margins) {
    for (int i = 0; i < margins.length; i++) {
      margins[i] += inArm(outputs, rows.arm(i), i);
    }
  }

  /** Fills the units from the batch that starts at this row, and returns the batch's size. */
  int forward(FeatureRows rows, int from, Units units) {
    int size = Math.min(BATCH, rows.size() - from);
    for (int j = 0; j < layers[0][0].length - 1; j++) {
      System.arraycopy(rows.columns()[j], rows.offset() + from, units.values[0][j], 0, size);
      tame(units.values[0][j], size);
    }
    for (int layer = 0; layer < layers.length; layer++) {
      FloatMatrices.multiplyLong(units.values[layer + 1], layers[layer], units.values[layer], size);
      for (int unit = 0; layer + 1 < layers.length && unit < layers[layer].length; unit++) {
        activate(units.values[layer + 1][unit], units.slopes[layer + 1][unit], size);
      }
    }
    return size;
  }

  /** Cuts off the far values, and puts a gap at the center. */
  private static void tame(float[] values, int size) {
    for (int i = 0; i < size; i++) {
      if (!(Math.abs(values[i]) <= FARTHEST)) {
        values[i] = Float.isNaN(values[i]) ? 0 : Math.copySign(FARTHEST, values[i]);
      }
    }
  }

  /** A smooth ramp, x (1 + x / sqrt(1 + x²)) / 2, which needs no exponential. */
  private static void activate(float[] values, float[] slopes, int size) {
    for (int i = 0; i < size; i++) {
      slopes[i] = 1 / (float) Math.sqrt(1 + values[i] * values[i]);
    }
    for (int i = 0; i < size; i++) {
      float x = values[i];
      float root = slopes[i];
      float half = 0.5f * x * root;
      values[i] = x * (0.5f + half);
      slopes[i] = 0.5f + half + half * root * root;
    }
  }
}
