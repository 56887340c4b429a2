package io.tailtrim.stage;

import io.tailtrim.linalg.Kernels;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;
import io.tailtrim.terms.BlockProducts;
import io.tailtrim.terms.TermMatrix;

/** A stage's log likelihood, its gradient, and if asked its observed information. */
final class Likelihood implements Summary<Likelihood> {
  private final transient Stage stage;
  double value;
  final double[] gradient;

  /** Null unless asked for: it costs about as much as all the rest. */
  final BlockProducts information;

  Likelihood(Stage stage, boolean withInformation) {
    this.stage = stage;
    gradient = new double[stage.coefficients().length];
    information = withInformation ? new BlockProducts(stage.indices(), stage.terms().size()) : null;
  }

  @Override
  public void add(Tile tile) {
    double[][] scores = stage.scores(tile);
    if (scores == null) {
      return;
    }
    TermMatrix x = tile.get(stage.terms());
    value += stage.logLikelihood(tile);
    for (int k = 0; k < scores.length; k++) {
      x.addTransposed(tile.times(scores[k], tile.weights()), gradient, k * stage.terms().size());
    }
    if (information != null) {
      information.add(x, (j, k) -> tile.times(stage.curvature(tile, j, k), tile.weights()));
    }
  }

  @Override
  public void merge(Likelihood other) {
    value += other.value;
    Kernels.addMultiple(gradient, 1, other.gradient, gradient.length);
    if (information != null) {
      information.add(other.information);
    }
  }
}
