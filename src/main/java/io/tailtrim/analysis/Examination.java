package io.tailtrim.analysis;

import io.tailtrim.diagnostic.FitWarnings;
import io.tailtrim.diagnostic.SampleChecks;
import io.tailtrim.diagnostic.TailCheck;
import io.tailtrim.diagnostic.WeightCheck;
import io.tailtrim.estimator.BalancingWeights;
import io.tailtrim.estimator.Comparison;
import io.tailtrim.estimator.Estimand;
import io.tailtrim.estimator.Estimation;
import io.tailtrim.estimator.Estimator;
import io.tailtrim.estimator.EstimatorList;
import io.tailtrim.estimator.Weighting;
import io.tailtrim.family.Subject;
import io.tailtrim.family.subgroup.SubgroupPart;
import io.tailtrim.outcome.Designs;
import io.tailtrim.propensity.Coefficients;
import io.tailtrim.propensity.MaximumLikelihood;
import io.tailtrim.result.Adaptation;
import io.tailtrim.result.Analysis;
import io.tailtrim.result.Characteristic;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.PropensityModel;
import io.tailtrim.result.Sensitivity;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.PredictionColumns;
import io.tailtrim.study.ColumnOptions;
import io.tailtrim.study.ModelOptions;
import io.tailtrim.study.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The estimates and the checks of one arm against the control, and the analysis made of them. */
final class Examination {
  private final NamedWork.OfArm named;
  private final SubgroupFits.Prepared prepared;
  private final Comparison comparison;
  private final Weighting weighting;
  private final EstimatorList list;
  private final WeightCheck.OfArm check;

  private final Pass<Comparison> onChosenModels;
  private final Optional<AdaptiveExamination> adaptive;

  /**
   * @param chosen the same rows with the models that the choice names
   */
  Examination(
      NamedWork.OfArm named,
      EstimatorList list,
      Pass<SubgroupFits.Prepared> chosen,
      Pass<ModelChoice> choice) {
    this.named = named;
    this.list = list;
    prepared = named.prepared;
    comparison = named.comparison;
    weighting = prepared.context().weighting();
    check = named.check;
    onChosenModels =
        chosen.then(
            ready ->
                ready.equals(prepared)
                    ? Pass.of(comparison)
                    : choice.map(
                        made ->
                            new Comparison(
                                ready.context(),
                                comparison.arm(),
                                made.namedTermsRemainValid() ? prepared.context() : null)));
    adaptive =
        list.adaptive(weighting.settings())
            .map(quoted -> new AdaptiveExamination(quoted, comparison, onChosenModels, choice));
  }

  /** The estimates and the warnings that bear on them, without the tables behind those. */
  Pass<Analyst.Brief> brief(boolean detailed) {
    List<Pass<Estimation.Found>> rows =
        list.estimators().stream()
            .map(
                e ->
                    e.isAdaptive()
                        ? adaptive.orElseThrow().estimate(e, detailed)
                        : named.estimate(e, detailed))
            .toList();
    Pass<List<Estimate>> estimates =
        Pass.all(rows)
            .and(
                prepared.unseen(),
                (found, unseen) -> {
                  List<Estimate> all = found.stream().map(Estimation.Found::estimate).toList();
                  return unseen.isGrave() ? withWeightsAloneMarked(all) : all;
                });
    Pass<List<Warning>> warnings =
        checks()
            .and(
                adaptive
                    .map(own -> own.warnings(rows.get(list.estimators().indexOf(own.quoted()))))
                    .orElse(Pass.of(List.of())),
                (usual, own) ->
                    Stream.concat(
                            own.stream(),
                            usual.stream()
                                .filter(
                                    one ->
                                        own.stream()
                                            .noneMatch(other -> other.code() == one.code())))
                        .toList());
    Pass<ModelChoice> choice = adaptive.map(AdaptiveExamination::choice).orElse(Pass.of(null));
    Pass<Adaptation> adaptation =
        adaptive
            .map(own -> warnings.then(raised -> own.adaptation(detailed, hasPoorOverlap(raised))))
            .orElse(Pass.of(null));
    // The fit comes first, so that a bad one is reported rather than what follows from it.
    return Pass.afterAll(
        List.of(weighting.fit().checked(), estimates, warnings, choice, adaptation),
        () ->
            new Analyst.Brief(
                estimates.value().stream()
                    .map(estimate -> qualified(estimate, warnings.value()))
                    .toList(),
                warnings.value(),
                recommended(estimates.value(), adaptation.value()),
                choice.value(),
                adaptation.value()));
  }

  Pass<Analyst.Simulated> simulated(Families families) {
    Pass<Analyst.Brief> brief = brief(false);
    return brief.and(families.figures(subject(brief)), Analyst.Simulated::new);
  }

  private Subject subject(Pass<Analyst.Brief> brief) {
    return new Subject(
        comparison, onChosenModels, list, brief.map(Analyst.Brief::warnings), check.poorOverlap());
  }

  /** The warnings that need no adaptive estimator. */
  private Pass<List<Warning>> checks() {
    Pass<List<Warning>> ofTails = TailCheck.warnings(comparison, list);
    return Pass.afterAll(
        List.of(prepared.unseen(), check.warnings(), ofTails),
        () ->
            Stream.of(
                    prepared.unseen().value().warnings(),
                    check.warnings().value(),
                    ofTails.value(),
                    SampleChecks.of(comparison, list.any(Estimator.Needs.TAILS)))
                .flatMap(List::stream)
                .toList());
  }

  private Recommendation recommended(List<Estimate> estimates, Adaptation adaptation) {
    Estimator asked = list.named();
    if (adaptive.isPresent() && (asked == null || asked.isAdaptive())) {
      return Recommendation.adaptive(adaptiveEstimate(estimates), adaptation.summary());
    }
    if (list.firstAdjusted().isEmpty()) {
      return new Recommendation(null, null);
    }
    Estimator first = asked == null ? list.firstAdjusted().orElseThrow() : asked;
    return prepared.unseen().value().isGrave() && !first.modelsOutcome()
        ? Recommendation.despiteUnseenOutcomes(modelling(estimates))
        : Recommendation.named(first, list.estimators().get(0));
  }

  private Estimate adaptiveEstimate(List<Estimate> estimates) {
    return estimates.get(list.estimators().indexOf(adaptive.orElseThrow().quoted()));
  }

  private Warning advised(Warning warning, Analyst.Brief brief) {
    Settings settings = weighting.settings();
    if (adaptive.isEmpty()) {
      Estimand estimand = prepared.check().estimand();
      return Advice.suggesting(
          Estimator.adaptive(estimand == Estimand.ATE_COMMON_SUPPORT ? Estimand.ATO : estimand),
          warning,
          settings);
    }
    Estimate estimate = adaptiveEstimate(brief.estimates());
    return Advice.given(
        estimate,
        estimate.estimator().equals(brief.recommended().estimator()),
        brief.choice(),
        warning,
        settings);
  }

  private static boolean hasPoorOverlap(List<Warning> warnings) {
    return warnings.stream().anyMatch(warning -> warning.code() == Warning.Code.POOR_OVERLAP);
  }

  /**
   * An estimator that only weights leaves out the rows that nobody can stand in for. It keeps its
   * value with a note, unless no other could be quoted in its place.
   */
  private List<Estimate> withWeightsAloneMarked(List<Estimate> estimates) {
    String fault =
        "It only weights, so it cannot stand in for the kinds of rows that have no outcome at all. Use adaptive or aipw.";
    boolean replaceable = modelling(estimates).isPresent();
    List<Estimate> marked = new ArrayList<>(estimates);
    for (int j = 0; j < marked.size(); j++) {
      Estimator estimator = list.estimators().get(j);
      if (!estimator.modelsOutcome() && estimator.adjusts()) {
        marked.set(
            j,
            replaceable
                ? marked.get(j).noting(fault)
                : new Estimation(estimator, comparison, false).refused(fault));
      }
    }
    return marked;
  }

  /** The first estimate that models the outcome and has a value. */
  private Optional<Estimate> modelling(List<Estimate> estimates) {
    return IntStream.range(0, estimates.size())
        .filter(j -> list.estimators().get(j).modelsOutcome())
        .mapToObj(estimates::get)
        .filter(estimate -> estimate.estimate() != null)
        .findFirst();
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
                        .map(
                            complete ->
                                new Examination(
                                    new NamedWork.OfArm(complete, comparison.arm()),
                                    list,
                                    Pass.of(complete),
                                    Pass.of(null)))
                        .then(
                            plain ->
                                plain
                                    .checks()
                                    .and(
                                        plain.fitWarnings(),
                                        (checks, ofFit) ->
                                            Stream.concat(checks.stream(), ofFit.stream())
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
    return s == null || s.nu() == null || !hasPoorOverlap(warnings)
        ? estimate
        : estimate.with(
            s.with(null, "Overlap is poor, so this rests on the weights of a few rows."));
  }

  /**
   * @param mostListed how many of the trimmed rows the result may list
   */
  Pass<Analyst.Analysed> analysis(Heading heading, int mostListed, Families families) {
    Pass<Analyst.Brief> brief = brief(true);
    Pass<TailCheck> tails = TailCheck.of(comparison, list, mostListed);
    Pass<Families.Found> parts = families.find(subject(brief));
    Pass<SubgroupPart> part =
        SubgroupPart.of(subject(brief), brief.map(found -> found.recommended().estimator()));
    Pass<List<Warning>> ofFit = fitWarnings();
    Pass<List<Warning>> ofComplete = ofCompleteRows();
    Pass<Optional<Long>> clusters = weighting.variance().clusters();
    return Pass.afterAll(
        List.of(
            brief,
            tails,
            part,
            parts,
            ofFit,
            clusters,
            check.overlap(),
            check.balance(),
            check.tableOne(),
            ofComplete),
        () -> {
          List<Estimate> estimates = brief.value().estimates();
          Recommendation recommended = brief.value().recommended();
          ModelChoice choice = brief.value().choice();
          // The balance has waited for these weights.
          Optional<BalancingWeights> balancing = prepared.check().balancing().value();
          return new Analyst.Analysed(
              parts
                  .value()
                  .parts()
                  .apply(
                      withTableOne(
                          new Analysis(
                              heading.outcome(),
                              heading.group(),
                              null,
                              heading.rows(
                                  weighting.rows(),
                                  comparison.arm(),
                                  clusters.value().orElse(null)),
                              heading.treatment(),
                              model(),
                              estimates,
                              check.balance().value(),
                              check.overlap().value(),
                              tails.value().tails(),
                              List.of(),
                              heading.warnings(
                                  merged(
                                          Stream.of(
                                                  brief.value().warnings(),
                                                  ofFit.value(),
                                                  parts.value().warnings(),
                                                  notEstimated(estimates.get(0), recommended))
                                              .flatMap(List::stream)
                                              .toList(),
                                          ofComplete.value())
                                      .map(
                                          warning ->
                                              Advice.offeringBalance(
                                                  advised(warning, brief.value()),
                                                  list,
                                                  weighting.settings()))),
                              Stream.of(
                                      heading.notes(),
                                      list.notes(),
                                      weighting.observation().notes(),
                                      balancing.map(own -> own.note(comparison.arm())).stream()
                                          .toList(),
                                      tails.value().notes(),
                                      ownPredictions())
                                  .flatMap(List::stream)
                                  .toList(),
                              heading.treatment().treated(),
                              recommended.estimator(),
                              recommended.reason(),
                              prepared.context().isRisk(),
                              prepared.check().estimand().label(),
                              List.of(),
                              choice == null ? null : choice.learner(),
                              brief.value().adaptation(),
                              null))),
              weighting.propensity(),
              weighting.rows().profile(),
              tails.value().scores().with(balancing.orElse(null)),
              choice,
              part.value());
        });
  }

  private Analysis withTableOne(Analysis analysis) {
    List<Characteristic> rows = check.tableOne().value();
    return rows.isEmpty() ? analysis : Characteristic.TABLE_ONE.addedTo(analysis, rows);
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

  private static List<Warning> notEstimated(Estimate headline, Recommendation recommended) {
    if (recommended.estimator() == null && recommended.reason() != null) {
      return List.of(new Warning(Warning.Code.NOT_ESTIMATED, recommended.reason()));
    }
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
