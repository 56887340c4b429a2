package io.tailtrim.learner.fold;

import io.tailtrim.learner.FeatureRows;
import io.tailtrim.learner.surface.Baseline;
import io.tailtrim.learner.tree.BoostedTrees;
import java.io.Serializable;

/** One fitted model, whose margin is {@code center + scale * (baseline + trees)}. */
record BoostedModel(double center, double scale, Baseline baseline, BoostedTrees trees)
    implements Serializable {
  /** Log-odds under the logistic loss, and otherwise values on the outcome's own scale. */
  double[] margins(FeatureRows rows) {
    double[] margins = baseline.margins(rows);
    trees.addTo(rows, margins);
    for (int i = 0; i < margins.length; i++) {
      margins[i] = center + scale * margins[i];
    }
    return margins;
  }
}
