package io.tailtrim.stage;

import io.tailtrim.linalg.Kernels;
import io.tailtrim.sample.Tile;
import io.tailtrim.terms.Terms;
import java.util.Arrays;
import java.util.List;

/** Gathers, for one tile, the derivative of each row's term in each index of each stage. */
public final class Slopes {
  /** Takes nothing, for when only the values are wanted. */
  public static final Slopes NONE = new Slopes(null, List.of());

  private final Tile tile;
  private final List<Stage> stages;
  private final double[][][] slopes;

  Slopes(Tile tile, List<Stage> stages) {
    this.tile = tile;
    this.stages = stages;
    slopes = new double[stages.size()][][];
    Arrays.setAll(slopes, s -> new double[stages.get(s).indices()][]);
  }

  /** False for a model that counts as known. */
  public boolean wants(Stage stage) {
    return position(stage) >= 0;
  }

  @SuppressWarnings("ReferenceEquality") // Two stages with equal fields are still two stages.
  private int position(Stage stage) {
    int at = stages.size() - 1;
    while (at >= 0 && stages.get(at) != stage) {
      at--;
    }
    return at;
  }

  /** Adds a multiple of the values to the derivatives in one index of a stage that is wanted. */
  public void add(Stage stage, int index, double multiple, double[] values) {
    double[][] ofStage = slopes[position(stage)];
    if (ofStage[index] == null) {
      ofStage[index] = tile.constant(0);
    }
    Kernels.addMultiple(ofStage[index], multiple, values, tile.size());
  }

  /** Adds the derivatives in the coefficients, summed over the tile, to each stage's gradient. */
  void addTo(double[][] gradients) {
    for (int s = 0; s < slopes.length; s++) {
      Terms terms = stages.get(s).terms();
      for (int k = 0; k < slopes[s].length; k++) {
        if (slopes[s][k] != null) {
          tile.get(terms)
              .addTransposed(
                  tile.times(slopes[s][k], tile.weights()), gradients[s], k * terms.size());
        }
      }
    }
  }
}
