package io.tailtrim.estimator;

import io.tailtrim.inference.ArmMean;
import io.tailtrim.propensity.Tilt;
import io.tailtrim.result.SplineCurve;
import io.tailtrim.sample.Pass;
import io.tailtrim.spline.Curves;
import io.tailtrim.spline.Population;
import io.tailtrim.spline.SplineFit;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The mean of an arm's regression on its terms and a spline of the log-odds. The scores count as
 * known.
 */
public final class Spline {
  private Spline() {}

  static Pass<ArmMean> overall(Context context, int arm) {
    return mean(context, arm, w -> w.everyone(arm));
  }

  /** The treated arm's own mean needs no model. */
  static Pass<ArmMean> onTheTreated(Context context, int arm) {
    Weighting weighting = context.weighting();
    int treated = weighting.treated();
    return arm == treated
        ? Hajek.mean(context, arm, new Tilt.Toward(weighting.propensity(), treated))
        : mean(context, arm, w -> w.inArm(treated, arm));
  }

  private static Pass<ArmMean> mean(
      Context context, int arm, Function<Regressors, Population> population) {
    return context
        .regressors()
        .then(
            w ->
                SplineFit.mean(context.spline(arm), population.apply(w))
                    .and(
                        w.designs().limits(),
                        (mean, limits) ->
                            new ArmMean(
                                context.centered().center(),
                                mean.value(),
                                Pass.of(mean.influence()),
                                mean.allowance(),
                                null,
                                0,
                                context.isPredicted()
                                    ? List.of()
                                    : limits.note().stream().toList())));
  }

  /**
   * Both arms' curves against the log-odds of the first; none where the spline cannot be fitted.
   */
  public static Pass<List<SplineCurve>> curves(Comparison comparison, Estimator estimator) {
    Context context = comparison.context();
    return context
        .regressors()
        .then(
            w ->
                Pass.all(
                    Stream.of(comparison.arm(), 0)
                        .map(
                            arm ->
                                estimator
                                    .spline(context, arm)
                                    .then(
                                        fit ->
                                            Curves.of(
                                                context.rows(),
                                                arm == 0 ? "control" : "treated",
                                                w.everyone(comparison.arm()),
                                                w.seenInArm(arm, comparison.arm()),
                                                fit.prediction(),
                                                context.centered().center())))
                        .toList()))
        .orElse(refusal -> List.of());
  }
}
