package io.tailtrim.analysis;

import io.tailtrim.DataException;
import io.tailtrim.diagnostic.FitWarnings;
import io.tailtrim.diagnostic.RowScores;
import io.tailtrim.diagnostic.TailCheck;
import io.tailtrim.diagnostic.WeightCheck;
import io.tailtrim.estimator.Aipw;
import io.tailtrim.estimator.Context;
import io.tailtrim.estimator.Estimator;
import io.tailtrim.estimator.EstimatorList;
import io.tailtrim.propensity.Fit;
import io.tailtrim.propensity.Information;
import io.tailtrim.propensity.Link;
import io.tailtrim.propensity.Solver;
import io.tailtrim.result.Analysis;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.Listing;
import io.tailtrim.result.PropensityModel;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.Census;
import io.tailtrim.sample.Futures;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Passes;
import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Sample;
import io.tailtrim.sample.Slice;
import io.tailtrim.study.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Fits, estimates and checks every slice of a sample, all in the same passes. */
public final class Analyst {
  private static final int LEAST_ROWS_IN_ARM = 2;

  /** An analysis; the fit and the row scores are null if it failed. */
  public record Analysed(Analysis analysis, Fit fit, RowScores scores) {}

  /** A fit and the checks of its weights, shared by outcomes that are present in the same rows. */
  private record Weighted(Fit fit, WeightCheck check) {}

  private record Shared(Profile profile, CompletableFuture<Weighted> weighted) {}

  private final Passes passes;
  private final Census census;
  private final Layout layout;
  private final Settings settings;
  private final EstimatorList list;
  private final Solver solver;
  private final Map<String, List<Shared>> fitsByGroup = new HashMap<>();

  public Analyst(Sample sample, Census census, Layout layout, Settings settings, Solver solver) {
    this.passes = new Passes(sample);
    this.census = census;
    this.layout = layout;
    this.settings = settings;
    this.list = EstimatorList.of(settings);
    this.solver = solver;
  }

  /** One analysis for each origin. One that the data cannot support carries its reason. */
  public List<Analysed> analyse(List<Origin> origins) {
    return passes.await(
        Futures.all(
            origins.stream()
                .map(
                    origin ->
                        Futures.recover(() -> analyse(origin), refusal -> failed(origin, refusal)))
                .toList()));
  }

  /**
   * The estimates and the warnings on overlap, balance and tails, without the tables behind them.
   */
  public record Brief(List<Estimate> estimates, List<Warning> warnings) {}

  /** What a simulation needs of one slice. */
  public Brief brief(Slice slice) {
    Rows rows = rows(slice);
    return passes.await(
        weighted(rows)
            .thenCompose(
                weighted -> {
                  Context context = new Context(rows, layout, settings, weighted.fit());
                  CompletableFuture<List<Warning>> warnings =
                      weighted
                          .check()
                          .warnings()
                          .thenCombine(
                              TailCheck.warnings(context, list), (a, b) -> sorted(Stream.of(a, b)));
                  return estimates(context)
                      .thenCombine(warnings, Brief::new)
                      .thenCombine(weighted.fit().information(), (brief, checked) -> brief);
                }));
  }

  private Rows rows(Slice slice) {
    Rows rows = new Rows(passes, slice, census.profile(slice));
    long treated = rows.profile().rows(true);
    long controls = rows.profile().rows(false);
    if (rows.count() == 0) {
      throw new DataException("No row has a value in every column that the study uses.");
    }
    if (Math.min(treated, controls) < LEAST_ROWS_IN_ARM) {
      throw new DataException(
          (Math.min(treated, controls) == 0 ? "Only one arm has rows" : "One arm has a single row")
              + " ("
              + treated
              + " treated, "
              + controls
              + " controls), and each needs at least "
              + LEAST_ROWS_IN_ARM
              + ".");
    }
    if (settings.trim() != null && settings.trim() >= rows.count() - 1) {
      throw new DataException(
          "--trim is "
              + settings.trim()
              + ", which leaves fewer than 2 of the "
              + Listing.rows(rows.count())
              + ".");
    }
    return rows;
  }

  private CompletableFuture<Weighted> weighted(Rows rows) {
    List<Shared> fits =
        fitsByGroup.computeIfAbsent(rows.slice().group(), group -> new ArrayList<>());
    for (Shared shared : fits) {
      if (shared.profile().sameRowsAs(rows.profile())) {
        return shared.weighted();
      }
    }
    CompletableFuture<Weighted> weighted =
        Fit.of(rows, layout, Link.of(settings.link()), solver)
            .thenApply(fit -> new Weighted(fit, new WeightCheck(rows, layout, fit.propensity())));
    fits.add(new Shared(rows.profile(), weighted));
    return weighted;
  }

  private CompletableFuture<List<Estimate>> estimates(Context context) {
    return Futures.all(
        list.estimators().stream().map(estimator -> estimator.estimate(context)).toList());
  }

  private CompletableFuture<Analysed> analyse(Origin origin) {
    Rows rows = rows(origin.slice());
    return weighted(rows)
        .thenCompose(
            weighted ->
                analyse(
                    origin, new Context(rows, layout, settings, weighted.fit()), weighted.check()));
  }

  private CompletableFuture<Analysed> analyse(Origin origin, Context context, WeightCheck check) {
    Fit fit = context.fit();
    CompletableFuture<List<Estimate>> estimates = estimates(context);
    CompletableFuture<TailCheck> tails = TailCheck.of(context, list);
    CompletableFuture<List<Analysis.PoolPoint>> poolCurve =
        list.estimators().contains(Estimator.AIPW_POOLED)
            ? Aipw.poolCurve(context)
            : CompletableFuture.completedFuture(List.of());
    CompletableFuture<List<String>> droppedFromOutcome =
        list.estimators().stream().anyMatch(e -> e.needs() == Estimator.Needs.COVARIATES)
            ? context.outcomeModels().dropped()
            : CompletableFuture.completedFuture(List.of());
    CompletableFuture<Void> all =
        CompletableFuture.allOf(
            estimates, tails, poolCurve, droppedFromOutcome, check.overlap(), check.balance());
    // The information comes first, so that a bad fit is reported rather than what follows from it.
    return fit.information()
        .thenCompose(
            information ->
                all.thenApply(
                    done -> {
                      List<Warning> ofFit =
                          Stream.of(
                                  information.flatMap(
                                      known ->
                                          FitWarnings.separation(
                                              layout, context.rows().profile(), known)),
                                  FitWarnings.droppedTerms(
                                      fit.dropped(), droppedFromOutcome.join()),
                                  notEstimated(estimates.join()))
                              .flatMap(Optional::stream)
                              .toList();
                      Analysis analysis =
                          new Analysis(
                              outcome(origin),
                              origin.slice().group(),
                              null,
                              origin.rows(),
                              origin.arms(),
                              model(fit, information),
                              estimates.join(),
                              check.balance().join(),
                              check.overlap().join(),
                              tails.join().tails(),
                              poolCurve.join(),
                              sorted(
                                  Stream.of(
                                      check.warnings().join(),
                                      tails.join().warnings(),
                                      ofFit,
                                      origin.warnings())),
                              Stream.concat(origin.notes().stream(), list.notes().stream())
                                  .toList());
                      return new Analysed(analysis, fit, tails.join().scores());
                    }));
  }

  private static Optional<Warning> notEstimated(List<Estimate> estimates) {
    Estimate headline = estimates.get(0);
    return headline.estimate() != null
        ? Optional.empty()
        : Optional.of(
            new Warning(
                Warning.Code.NOT_ESTIMATED,
                headline.estimator() + " has no value. " + headline.note()));
  }

  private PropensityModel model(Fit fit, Optional<Information> information) {
    return information
        .map(
            known ->
                new PropensityModel(
                    settings.link().label(),
                    settings.solver().label(),
                    null,
                    true,
                    fit.iterations(),
                    known.logLikelihood(),
                    known.coefficients(layout.covariates())))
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

  private Analysed failed(Origin origin, DataException refusal) {
    List<Warning> warnings =
        sorted(
            Stream.of(
                origin.warnings(),
                List.of(new Warning(Warning.Code.NOT_ESTIMATED, refusal.getMessage()))));
    return new Analysed(
        new Analysis(
            outcome(origin),
            origin.slice().group(),
            refusal.getMessage(),
            origin.rows(),
            origin.arms(),
            null,
            List.of(),
            List.of(),
            null,
            null,
            List.of(),
            warnings,
            origin.notes()),
        null,
        null);
  }

  private String outcome(Origin origin) {
    return layout.outcomes().get(origin.slice().outcome());
  }

  private static List<Warning> sorted(Stream<List<Warning>> warnings) {
    return warnings.flatMap(List::stream).sorted(Comparator.comparing(Warning::code)).toList();
  }
}
