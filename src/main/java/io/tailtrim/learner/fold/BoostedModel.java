package io.tailtrim.learner.fold;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.tailtrim.learner.FeatureRows;
import io.tailtrim.learner.surface.Baseline;
import io.tailtrim.learner.tree.BoostedTrees;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * One fitted model, whose margin is {@code center + scale * (baseline + trees)}. Saved models hold
 * only those of the treatment, in which {@code logOdds} is null.
 *
 * @param logOdds for an outcome's model, a sketch of each arm's log-odds, which it takes as further
 *     features
 * @param blend the network that shares the baseline's place, or null
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record BoostedModel(
    double center,
    double scale,
    Baseline baseline,
    BoostedTrees trees,
    List<Baseline> logOdds,
    Blend blend)
    implements Serializable {

  /** The rows with these log-odds as their first features. */
  static FeatureRows with(List<Baseline> logOdds, FeatureRows rows) {
    FeatureRows wider = rows;
    for (Baseline sketch : logOdds == null ? List.<Baseline>of() : logOdds) {
      wider = wider.after(sketch.margins(rows));
    }
    return wider;
  }

  /** Whether the network took all of the surface's place. */
  boolean ignoresSurface() {
    return blend != null && blend.share() == 1;
  }

  /** The margins that the trees start from. */
  static double[] start(Baseline baseline, Blend blend, FeatureRows rows) {
    return blend == null
        ? baseline.margins(rows)
        : blend.margins(baseline, rows, blend.network().outputs(rows));
  }

  /** The log-odds of a model of the treatment. */
  double[] margins(FeatureRows rows) {
    return finished(rows, start(baseline, blend, rows));
  }

  /**
   * For each of these arms, of which there is one for every arm of the study, what a model of the
   * outcome predicts there: log-odds under the logistic loss, and otherwise values on the outcome's
   * own scale.
   */
  double[][] marginsUnder(int[] arms, FeatureRows plain) {
    FeatureRows rows = with(logOdds, plain);
    float[][] outputs = blend == null ? null : blend.network().outputs(rows);
    return Arrays.stream(arms)
        .mapToObj(arm -> rows.inArm(arm, arms.length))
        .map(
            own ->
                finished(
                    own,
                    blend == null ? baseline.margins(own) : blend.margins(baseline, own, outputs)))
        .toArray(double[][]::new);
  }

  private double[] finished(FeatureRows rows, double[] margins) {
    trees.addTo(rows, margins);
    for (int i = 0; i < margins.length; i++) {
      margins[i] = center + scale * margins[i];
    }
    return margins;
  }
}
