package io.tailtrim.estimator;

import io.tailtrim.outcome.Designs;
import io.tailtrim.outcome.InArm;
import io.tailtrim.outcome.Observation;
import io.tailtrim.propensity.LogOdds;
import io.tailtrim.propensity.MaximumLikelihood;
import io.tailtrim.propensity.Tilt;
import io.tailtrim.sample.Arms;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Tile;
import io.tailtrim.spline.KnotColumn;
import io.tailtrim.spline.Placing;
import io.tailtrim.spline.Population;
import io.tailtrim.spline.SplineDesign;
import io.tailtrim.stage.Factor;
import io.tailtrim.study.ColumnOptions;
import io.tailtrim.terms.TermChoice;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The outcome terms w of some rows, and each arm's spline beside them. No outcome's values enter.
 */
public final class Regressors {
  private enum Who {
    EVERYONE,
    IN_ARM,
    SEEN_IN_ARM,
    OVERLAPPING
  }

  private record PopulationKey(Who who, int arm, int placedBy) {}

  private final Map<PopulationKey, Population> populations = new HashMap<>();
  private final Rows rows;
  private final Designs designs;
  private final Factor seen;
  private final List<Placing> placings;
  private final List<Pass<SplineDesign>> splines;

  private Regressors(Weighting weighting, TermChoice choice, KnotColumn shape) {
    rows = weighting.rows();
    Observation observation = weighting.observation().weight();
    seen = observation::seen;
    designs = new Designs(rows, choice, seen);
    placings =
        IntStream.range(0, rows.arms())
            .mapToObj(arm -> new Placing(LogOdds.of(weighting.propensity(), arm, rows.profile())))
            .toList();
    splines =
        IntStream.range(0, rows.arms())
            .mapToObj(
                arm ->
                    SplineDesign.of(
                        rows, designs.of(arm), choice.terms(), seen(arm), placing(arm), shape))
            .toList();
  }

  /** The outcome covariates, which by default are the propensity's. */
  public static Regressors ofCovariates(Weighting weighting) {
    Layout layout = weighting.layout();
    Optional<MaximumLikelihood> model =
        weighting
            .fit()
            .parametric()
            .filter(m -> !weighting.settings().has(ColumnOptions.OUTCOME_COVARIATES));
    // The model's own terms share their standardised copies, but lack the levels that are seen in
    // one arm only.
    TermChoice choice =
        model
            .map(
                m ->
                    new TermChoice(
                        (m.separation().exclusions().rules().isEmpty() ? m.choice() : m.all())
                            .terms(),
                        List.of()))
            .orElseGet(
                () ->
                    TermChoice.of(
                        layout,
                        layout.outcomeCovariates().isEmpty()
                            ? layout.covariates()
                            : layout.outcomeCovariates(),
                        weighting.rows().profile()));
    return new Regressors(
        weighting,
        choice,
        weighting.fit().model().isEmpty() && layout.outcomeCovariates().isEmpty()
            ? KnotColumn.RAMPS_AND_LINE
            : KnotColumn.RAMPS);
  }

  /** Each arm's prediction, from these numeric columns. */
  public static Regressors ofPredictions(Weighting weighting, List<Integer> columns) {
    return new Regressors(
        weighting,
        TermChoice.of(
            weighting.layout(),
            columns.stream().map(column -> new Layout.Variable(false, column)).toList(),
            weighting.rows().profile()),
        KnotColumn.STEPS);
  }

  public Designs designs() {
    return designs;
  }

  /** R, in the rows of one arm. */
  public InArm seen(int arm) {
    return new InArm(arm, seen);
  }

  /** All the rows with their sampling weights, placed by the log-odds of an arm. */
  Population everyone(int placedBy) {
    return population(new PopulationKey(Who.EVERYONE, 0, placedBy), Tile::weights);
  }

  /** Those of them that are in one arm. */
  Population inArm(int arm, int placedBy) {
    return population(
        new PopulationKey(Who.IN_ARM, arm, placedBy), new InArm(arm, Tile::ones)::weighted);
  }

  /** The rows whose effect an estimand is, each with its weight in it. */
  Population population(Estimand estimand, Weighting weighting, int placedBy) {
    if (estimand == Estimand.ATO) {
      Tilt tilt = estimand.tilt(weighting);
      return population(
          new PopulationKey(Who.OVERLAPPING, 0, placedBy),
          tile -> tile.times(tile.weights(), tile.get(tilt)));
    }
    int arm = estimand.arm(weighting);
    return arm == Arms.NONE ? everyone(placedBy) : inArm(arm, placedBy);
  }

  /** Those of an arm that have an outcome, without their weights. */
  Population seenInArm(int arm, int placedBy) {
    return population(new PopulationKey(Who.SEEN_IN_ARM, arm, placedBy), seen(arm));
  }

  private Population population(PopulationKey key, Tile.Derived<double[]> weights) {
    return populations.computeIfAbsent(
        key, first -> new Population(rows, designs.terms(), placing(key.placedBy()), weights));
  }

  Placing placing(int arm) {
    return placings.get(arm);
  }

  Pass<SplineDesign> spline(int arm) {
    return splines.get(arm);
  }
}
