package io.tailtrim.diagnostic;

import io.tailtrim.estimator.Comparison;
import io.tailtrim.estimator.Context;
import io.tailtrim.inference.Variance;
import io.tailtrim.result.Listing;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.OutcomeProfile;
import io.tailtrim.sample.Pass;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Whether there are enough rows, events and clusters to go on. */
public final class SampleChecks {
  private static final int ROWS_FOR_EACH_TRIMMED = 50;
  private static final int LEAST_EVENTS = 50;
  private static final int LEAST_CLUSTERS = 30;

  private SampleChecks() {}

  public static List<Warning> of(Comparison comparison) {
    Context.Response y = comparison.context().response();
    OutcomeProfile treated = y.arms().get(comparison.arm());
    OutcomeProfile control = y.arms().get(0);
    OutcomeProfile both = OutcomeProfile.pooled(List.of(treated, control));
    return Stream.of(
            smallArm(treated, control, comparison.trimCount()),
            both.moments().varies()
                ? fewEvents(treated, control, both)
                : Optional.of(
                    new Warning(
                        Warning.Code.CONSTANT_OUTCOME,
                        "\""
                            + y.name()
                            + "\" is "
                            + Listing.number(both.mean(), 6)
                            + " in every row, so any effect shown comes from the weights alone. Check the column, and --where.")))
        .flatMap(Optional::stream)
        .toList();
  }

  private static Optional<Warning> smallArm(
      OutcomeProfile treated, OutcomeProfile control, int trimmed) {
    long rows = Math.min(treated.rows(), control.rows());
    return Checks.when(
        rows < (long) ROWS_FOR_EACH_TRIMMED * trimmed,
        Warning.Code.SMALL_ARM,
        () ->
            "There are only "
                + rows
                + (rows == treated.rows() ? " treated rows" : " controls")
                + ", fewer than "
                + ROWS_FOR_EACH_TRIMMED
                + " for each of the "
                + trimmed
                + " that trimming drops. They have the largest weights, so trimming falls on them and biases the paper's estimators. Rely on spline, and expect any interval to be a little short.");
  }

  private static Optional<Warning> fewEvents(
      OutcomeProfile treated, OutcomeProfile control, OutcomeProfile both) {
    boolean mostlyZero = 2 * both.zeros() > both.rows();
    ToLongFunction<OutcomeProfile> events =
        arm -> mostlyZero ? arm.rows() - arm.zeros() : arm.zeros();
    long fewest = Math.min(events.applyAsLong(treated), events.applyAsLong(control));
    return Checks.when(
        (mostlyZero || both.isBinary()) && fewest < LEAST_EVENTS,
        Warning.Code.FEW_EVENTS,
        () ->
            (fewest == 0 ? "None" : "Only " + fewest)
                + (fewest == events.applyAsLong(treated)
                    ? " of the treated rows"
                    : " of the controls")
                + (fewest <= 1 ? " has" : " have")
                + " an outcome "
                + (!mostlyZero ? "of 0" : both.isBinary() ? "of 1" : "other than 0")
                + ". Trimming removes just such rows, and any interval may be too short. Rely on spline, or gather more events.");
  }

  static Pass<Optional<Warning>> fewClusters(Variance variance, int arm) {
    if (!variance.isClustered()) {
      return Pass.of(Optional.empty());
    }
    Pass<Long> treated = variance.clustersOf(arm);
    Pass<Long> control = variance.clustersOf(0);
    return Pass.afterAll(
        List.of(variance.clusters(), treated, control),
        () ->
            Checks.when(
                Math.min(treated.value(), control.value()) < LEAST_CLUSTERS,
                Warning.Code.FEW_CLUSTERS,
                () ->
                    "The rows are in "
                        + variance
                            .clusters()
                            .value()
                            .map(all -> all + (all == 1 ? " cluster, " : " clusters, "))
                            .orElseThrow()
                        + treated.value()
                        + " with treated rows and "
                        + control.value()
                        + " with controls. With fewer than "
                        + LEAST_CLUSTERS
                        + " the errors are rough and tend to be too small. Read the interval as optimistic, or gather more clusters."));
  }
}
