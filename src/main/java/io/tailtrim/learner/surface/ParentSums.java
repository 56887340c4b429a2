package io.tailtrim.learner.surface;

import io.tailtrim.learner.FeatureRows;
import io.tailtrim.learner.Loss;
import io.tailtrim.linalg.Kernels;
import java.util.List;

/**
 * The pull and the mass of every {@link ParentProduct} in every bin of every feature. Each row adds
 * all the parents' at once, because the JIT vectorises that and cannot vectorise a histogram.
 */
final class ParentSums {
  /** As many rows as keep all the parents' values in the processor's cache. */
  private static final int BAND = 128;

  private final List<FeatureBins> features;
  private final double[][][] byFeature;

  /** Each parent's pull and then its mass, as in every bin. */
  private final double[] totals;

  ParentSums(
      List<FactorProduct> parents,
      List<FeatureBins> features,
      FeatureRows rows,
      Loss.Working working) {
    this.features = features;
    totals = new double[2 * parents.size()];
    byFeature =
        features.stream().map(bins -> bins.blankSums(totals.length)).toArray(double[][][]::new);
    double[][] values = new double[parents.size()][BAND];
    double[][] byRow = new double[BAND][totals.length];
    for (int from = 0; from < rows.size(); from += BAND) {
      FeatureRows band = rows.part(from, Math.min(rows.size(), from + BAND));
      for (int p = 0; p < values.length; p++) {
        parents.get(p).evaluate(band, values[p]);
      }
      for (int i = 0; i < band.size(); i++) {
        fill(byRow[i], values, i, working.weights()[from + i], working.residuals()[from + i]);
        Kernels.addMultiple(totals, 1, byRow[i], totals.length);
      }
      for (int j = 0; j < byFeature.length; j++) {
        features.get(j).addUp(byRow, from, from + band.size(), byFeature[j]);
      }
    }
  }

  private static void fill(
      double[] vector, double[][] values, int row, double weight, double residual) {
    for (int p = 0; p < values.length; p++) {
      double weighted = weight * values[p][row];
      vector[2 * p] = weighted * residual;
      vector[2 * p + 1] = weighted * values[p][row];
    }
  }

  /** What each of a feature's factors would gain as a child of one parent. */
  double[] gains(int parent, int feature) {
    return features
        .get(feature)
        .gains(
            new ParentProduct(totals[2 * parent], totals[2 * parent + 1]),
            byFeature[feature],
            2 * parent);
  }
}
