package io.tailtrim.learner.fold;

import io.tailtrim.learner.FeatureRows;
import io.tailtrim.learner.Loss;
import io.tailtrim.learner.StartingRows;
import io.tailtrim.learner.TrainingExamples;
import io.tailtrim.learner.network.Network;
import io.tailtrim.learner.network.NetworkTraining;
import io.tailtrim.learner.surface.Baseline;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A network that takes over a share of a baseline's surface. Trained on what the surface leaves, a
 * network would spend itself on undoing the surface's kinks. So it starts from a constant, and the
 * stopping rows decide how far to trust it.
 *
 * @param constant the margin that the network starts from, beside the shifts of the levels
 * @param share from 0 for the baseline alone to 1 for the network alone
 */
record Blend(Network network, double constant, double share) implements Serializable {
  private static final int SHARES = 10;

  /** Empty where the baseline does best alone. */
  static Optional<Blend> fit(
      NetworkTraining.Task task,
      Baseline baseline,
      TrainingExamples fitting,
      TrainingExamples stopping) {
    double constant = task.loss().constant(fitting);
    return NetworkTraining.train(
            task,
            new StartingRows(fitting, baseline.shifted(constant, fitting.inputs())),
            new StartingRows(stopping, baseline.shifted(constant, stopping.inputs())))
        .map(
            network ->
                new Blend(network, constant, 1).withBestShare(task.loss(), baseline, stopping))
        .filter(blend -> blend.share > 0);
  }

  private Blend withBestShare(Loss loss, Baseline baseline, TrainingExamples stopping) {
    FeatureRows rows = stopping.inputs();
    double[] ofBaseline = baseline.margins(rows);
    double[] ofNetwork = margins(baseline, rows, network.outputs(rows));
    List<Double> losses =
        IntStream.rangeClosed(0, SHARES)
            .mapToObj(k -> loss.total(stopping, mixed(ofBaseline, ofNetwork, (double) k / SHARES)))
            .toList();
    return new Blend(network, constant, (double) losses.indexOf(Collections.min(losses)) / SHARES);
  }

  /** The margins of these rows, for which the network has these outputs. */
  double[] margins(Baseline baseline, FeatureRows rows, float[][] outputs) {
    double[] own = baseline.shifted(constant, rows);
    Network.addTo(outputs, rows, own);
    return share == 1 ? own : mixed(baseline.margins(rows), own, share);
  }

  private static double[] mixed(double[] first, double[] second, double share) {
    return IntStream.range(0, first.length)
        .mapToDouble(i -> first[i] + share * (second[i] - first[i]))
        .toArray();
  }
}
