package io.tailtrim.analysis;

import io.tailtrim.diagnostic.FitWarnings;
import io.tailtrim.diagnostic.SampleChecks;
import io.tailtrim.diagnostic.TailCheck;
import io.tailtrim.diagnostic.UnseenOutcomes;
import io.tailtrim.diagnostic.WeightCheck;
import io.tailtrim.estimator.Comparison;
import io.tailtrim.estimator.Estimation;
import io.tailtrim.estimator.Estimator;
import io.tailtrim.estimator.EstimatorList;
import io.tailtrim.estimator.PoolCurve;
import io.tailtrim.estimator.Spline;
import io.tailtrim.estimator.Weighting;
import io.tailtrim.outcome.Designs;
import io.tailtrim.propensity.Coefficients;
import io.tailtrim.propensity.MaximumLikelihood;
import io.tailtrim.result.Analysis;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.PropensityModel;
import io.tailtrim.result.Sensitivity;
import io.tailtrim.result.SplineCurve;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.OutcomeProfile;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.PredictionColumns;
import io.tailtrim.study.ColumnOptions;
import io.tailtrim.study.ModelOptions;
import io.tailtrim.study.Settings;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The estimates and the checks of one arm against the control, and the analysis made of them. */
final class Examination {
  private final SubgroupFits.Prepared prepared;
  private final Comparison comparison;
  private final Weighting weighting;
  private final EstimatorList list;
  private final WeightCheck.OfArm check;

  /** The arm is a position among those that the prepared rows are in. */
  Examination(SubgroupFits.Prepared prepared, int arm, EstimatorList list) {
    this.prepared = prepared;
    this.list = list;
    comparison = new Comparison(prepared.context(), arm);
    weighting = prepared.context().weighting();
    check = prepared.check().of(arm);
  }

  /** The estimates and the warnings that bear on them, without the tables behind those. */
  Pass<Analyst.Brief> brief(boolean detailed) {
    Pass<List<Estimate>> estimates =
        Pass.all(
            list.estimators().stream()
                .map(e -> new Estimation(e, comparison, detailed).estimate())
                .toList());
    Pass<List<Warning>> ofTails = TailCheck.warnings(comparison, list);
    // The fit comes first, so that a bad one is reported rather than what follows from it.
    return Pass.afterAll(
        List.of(weighting.fit().checked(), estimates, check.warnings(), ofTails, prepared.unseen()),
        () -> {
          UnseenOutcomes unseen = prepared.unseen().value();
          List<Warning> warnings =
              Stream.of(
                      unseen.warnings(),
                      check.warnings().value(),
                      ofTails.value(),
                      SampleChecks.of(comparison))
                  .flatMap(List::stream)
                  .toList();
          List<Estimate> kept =
              unseen.isGrave() ? withoutWeightsAlone(estimates.value()) : estimates.value();
          return new Analyst.Brief(
              kept.stream().map(estimate -> qualified(estimate, warnings)).toList(),
              warnings,
              unseen.isGrave()
                  ? Recommendation.despiteUnseenOutcomes(list.named(), kept)
                  : Recommendation.of(
                      list.named(), kept, warnings, prepared.context().isPredicted()));
        });
  }

  /** An estimator that only weights would leave out the rows that nobody can stand in for. */
  private List<Estimate> withoutWeightsAlone(List<Estimate> estimates) {
    return IntStream.range(0, estimates.size())
        .mapToObj(
            j ->
                list.estimators().get(j).modelsOutcome()
                    ? estimates.get(j)
                    : new Estimation(list.estimators().get(j), comparison, false)
                        .refused(
                            "It only weights, so it cannot stand in for the kinds of rows that have no outcome at all. Use spline or aipw."))
        .toList();
  }

  /**
   * Where weighting cannot stand in for the rows without an outcome, the estimate rests on the
   * other rows. So the warnings of a run on just those rows apply, though the checks of all the
   * rows pass.
   */
  private Pass<List<Warning>> ofCompleteRows() {
    return prepared
        .unseen()
        .then(
            unseen ->
                !unseen.isGrave()
                    ? Pass.of(List.<Warning>of())
                    : prepared
                        .complete()
                        .map(complete -> new Examination(complete, comparison.arm(), list))
                        .then(
                            plain ->
                                plain
                                    .brief(false)
                                    .and(
                                        plain.fitWarnings(),
                                        (brief, ofFit) ->
                                            Stream.concat(brief.warnings().stream(), ofFit.stream())
                                                .toList()))
                        .orElse(refusal -> List.of()));
  }

  /** The analysis's own warnings, and those of the complete rows that say more. */
  private static Stream<Warning> merged(List<Warning> own, List<Warning> ofComplete) {
    return Stream.concat(
        own.stream(),
        ofComplete.stream()
            .filter(
                more ->
                    own.stream()
                        .noneMatch(
                            one -> one.code() == more.code() && (more.slight() || !one.slight())))
            .map(
                more ->
                    new Warning(
                        more.code(),
                        "In the rows that have an outcome: " + more.message(),
                        more.slight())));
  }

  private static Estimate qualified(Estimate estimate, List<Warning> warnings) {
    Sensitivity s = estimate.sensitivity();
    return s == null
            || s.nu() == null
            || warnings.stream().noneMatch(warning -> warning.code() == Warning.Code.POOR_OVERLAP)
        ? estimate
        : estimate.with(
            s.with(null, "Overlap is poor, so this rests on the weights of a few rows."));
  }

  /**
   * @param mostListed how many of the trimmed rows the result may list
   */
  Pass<Analyst.Analysed> analysis(Heading heading, int mostListed) {
    Pass<Analyst.Brief> brief = brief(true);
    Pass<TailCheck> tails = TailCheck.of(comparison, list, mostListed);
    Pass<List<Analysis.PoolPoint>> poolCurve =
        list.estimators().contains(Estimator.AIPW_POOLED)
            ? PoolCurve.of(comparison)
            : Pass.of(List.of());
    Pass<List<SplineCurve>> curves =
        list.any(Estimator.Needs.SPLINE) ? Spline.curves(comparison) : Pass.of(List.of());
    Pass<List<Warning>> ofFit = fitWarnings();
    Pass<List<Warning>> ofComplete = ofCompleteRows();
    Pass<Optional<Long>> clusters = weighting.variance().clusters();
    return Pass.afterAll(
        List.of(
            brief,
            tails,
            poolCurve,
            curves,
            ofFit,
            clusters,
            check.overlap(),
            check.balance(),
            ofComplete),
        () -> {
          List<Estimate> estimates = brief.value().estimates();
          Recommendation recommended = brief.value().recommended();
          return new Analyst.Analysed(
              new Analysis(
                  heading.outcome(),
                  heading.group(),
                  null,
                  heading.rows(weighting.rows(), comparison.arm(), clusters.value().orElse(null)),
                  heading.treatment(),
                  model(),
                  estimates,
                  check.balance().value(),
                  check.overlap().value(),
                  tails.value().tails(),
                  poolCurve.value(),
                  heading.warnings(
                      merged(
                          Stream.of(
                                  brief.value().warnings(),
                                  ofFit.value(),
                                  notEstimated(estimates.get(0)))
                              .flatMap(List::stream)
                              .toList(),
                          ofComplete.value())),
                  Stream.of(
                          heading.notes(),
                          list.notes(),
                          weighting.observation().notes(),
                          tails.value().notes(),
                          ownPredictions())
                      .flatMap(List::stream)
                      .toList(),
                  heading.treatment().treated(),
                  recommended.estimator(),
                  recommended.reason(),
                  OutcomeProfile.pooled(prepared.context().response().arms()).isBinary(),
                  prepared.check().estimand().label(),
                  curves.value(),
                  null),
              weighting.propensity(),
              weighting.rows().profile(),
              tails.value().scores());
        });
  }

  private List<String> ownPredictions() {
    PredictionColumns learned = weighting.layout().learned();
    return learned == null || learned.quarter() != null
        ? List.of()
        : List.of(
            "The supplied scores and predictions are taken as they are. The errors assume that they were cross-fitted, and allow nothing for what those models failed to learn.");
  }

  private Pass<List<Warning>> fitWarnings() {
    Optional<MaximumLikelihood> model = weighting.fit().parametric();
    boolean ownTerms =
        weighting.settings().has(ColumnOptions.OUTCOME_COVARIATES)
            && !prepared.context().isPredicted()
            && list.estimators().stream().anyMatch(Estimator::modelsOutcome);
    Pass<List<String>> droppedFromOutcome =
        !ownTerms
            ? Pass.of(List.of())
            : prepared
                .context()
                .regressors()
                .then(w -> w.designs().limits())
                .map(Designs.Limits::dropped)
                .orElse(refusal -> List.of());
    return model
        .map(fitted -> FitWarnings.separation(weighting.rows(), weighting.layout(), fitted))
        .orElse(Pass.of(Optional.empty()))
        .and(
            droppedFromOutcome,
            (separation, ofOutcome) ->
                Stream.of(
                        separation,
                        FitWarnings.droppedTerms(
                            weighting.layout(),
                            model.map(MaximumLikelihood::dropped).orElse(List.of()),
                            ofOutcome),
                        FitWarnings.extremeValues(prepared.farValues()))
                    .flatMap(Optional::stream)
                    .toList());
  }

  private static List<Warning> notEstimated(Estimate headline) {
    return headline.estimate() != null
        ? List.of()
        : List.of(
            new Warning(
                Warning.Code.NOT_ESTIMATED,
                headline.estimator() + " has no value. " + headline.note()));
  }

  private PropensityModel model() {
    Layout layout = weighting.layout();
    Settings settings = weighting.settings();
    return weighting
        .fit()
        .model()
        .map(
            model ->
                new PropensityModel(
                    settings.get(ModelOptions.LINK).label(),
                    (weighting.fit().known()
                            ? Settings.Solver.NEWTON
                            : settings.get(ModelOptions.SOLVER))
                        .label(),
                    null,
                    true,
                    model.solution().iterations(),
                    model.information().value().logLikelihood(),
                    new Coefficients(model, comparison.arm()).inOrder(layout.covariates())))
        .orElseGet(
            () ->
                new PropensityModel(
                    null,
                    null,
                    layout.numbers().get(layout.scoreColumn()),
                    null,
                    null,
                    null,
                    List.of()));
  }
}
