package io.tailtrim.stage;

import io.tailtrim.linalg.Kernels;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;
import java.util.List;

/**
 * The sum of a row term with the sampling weights, and its derivatives G in each stage's
 * coefficients.
 */
final class TermSum implements Summary<TermSum> {
  private final transient List<Stage> stages;
  private final transient RowTerm term;
  double total;
  final double[][] gradients;

  TermSum(List<Stage> stages, RowTerm term) {
    this.stages = stages;
    this.term = term;
    gradients =
        stages.stream()
            .map(stage -> new double[stage.coefficients().length])
            .toArray(double[][]::new);
  }

  @Override
  public void add(Tile tile) {
    Slopes slopes = new Slopes(tile, stages);
    double[] values = term.compute(tile, slopes);
    if (values != null) {
      total += tile.total(values);
      slopes.addTo(gradients);
    }
  }

  @Override
  public void merge(TermSum other) {
    total += other.total;
    for (int s = 0; s < gradients.length; s++) {
      Kernels.addMultiple(gradients[s], 1, other.gradients[s], gradients[s].length);
    }
  }
}
