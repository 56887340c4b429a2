package io.tailtrim.estimator;

import io.tailtrim.DataException;
import io.tailtrim.propensity.Propensity;
import io.tailtrim.propensity.Scores;
import io.tailtrim.result.Analysis;
import io.tailtrim.result.Listing;
import io.tailtrim.sample.Futures;
import io.tailtrim.sample.Tile;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * Augmented inverse probability weighting, with or without a pool in each arm's thinnest region.
 */
public final class Aipw {

  /**
   * What one arm adds to the influence. {@code leverage} is (sum of A w w')^-1 times its shortfall.
   */
  private record Arm(
      OutcomeModels.Prediction prediction,
      double threshold,
      double poolWeight,
      double poolResidual,
      double mean,
      double[] leverage)
      implements Serializable {

    void addTo(Tile tile, Scores scores, double[] value, double[] slope) {
      double sign = prediction.arm() ? 1 : -1;
      double[] s = scores.of(prediction.arm());
      double[] predicted = tile.get(prediction);
      if (tile.treated() != prediction.arm()) {
        for (int i = 0; i < tile.size(); i++) {
          value[i] += sign * (predicted[i] - mean + (s[i] <= threshold ? poolResidual : 0));
        }
        return;
      }
      double[] r = prediction.residuals(tile);
      double[] throughModel = tile.get(prediction.terms()).times(leverage);
      for (int i = 0; i < tile.size(); i++) {
        boolean pooled = s[i] <= threshold;
        double weighted =
            pooled ? poolWeight * r[i] + (1 - poolWeight) * poolResidual : r[i] / s[i];
        value[i] += sign * (predicted[i] - mean + weighted + r[i] * throughModel[i]);
        slope[i] = pooled ? 0 : -sign * scores.score()[i] * weighted;
      }
    }
  }

  private record Difference(Propensity propensity, Arm control, Arm treated) implements Influence {
    @Override
    public double fill(Tile tile, double[] value, double[] slope) {
      Scores scores = tile.get(propensity);
      Arrays.fill(value, 0, tile.size(), 0);
      control.addTo(tile, scores, value, slope);
      treated.addTo(tile, scores, value, slope);
      return 0;
    }
  }

  private Aipw() {}

  static CompletableFuture<Answer> plain(Context context) {
    return context
        .outcomeModels()
        .fits()
        .thenCompose(fits -> estimate(context, fits, ArmMean.NO_POOL, ArmMean.NO_POOL));
  }

  static CompletableFuture<Answer> pooled(Context context) {
    return withPools(
        context,
        (fits, pools) -> {
          int at = Arrays.binarySearch(pools.sizes(), context.settings().pool());
          return estimate(context, fits, pools.thresholds()[0][at], pools.thresholds()[1][at]);
        });
  }

  /** The pooled estimate against the pool size. */
  public static CompletableFuture<List<Analysis.PoolPoint>> poolCurve(Context context) {
    return withPools(
        context,
        (fits, pools) ->
            means(context, fits.arms().get(0), pools.thresholds()[0])
                .thenCombine(
                    means(context, fits.arms().get(1), pools.thresholds()[1]),
                    (control, treated) ->
                        IntStream.range(0, pools.sizes().length)
                            .mapToObj(
                                j ->
                                    new Analysis.PoolPoint(
                                        pools.sizes()[j], treated.mean(j) - control.mean(j)))
                            .filter(point -> Double.isFinite(point.estimate()))
                            .toList()));
  }

  private static <T> CompletableFuture<T> withPools(
      Context context, BiFunction<OutcomeModels.Both, Pools, CompletableFuture<T>> next) {
    return Futures.afterBoth(context.outcomeModels().fits(), context.pools(), next);
  }

  private static CompletableFuture<Answer> estimate(
      Context context, OutcomeModels.Both fits, double controlThreshold, double treatedThreshold) {
    return arm(context, fits.arms().get(0), controlThreshold)
        .thenCombine(
            arm(context, fits.arms().get(1), treatedThreshold),
            (control, treated) -> new Difference(context.propensity(), control, treated))
        .thenCompose(
            both ->
                Sandwich.stdError(context, both)
                    .thenApply(
                        error ->
                            new Answer(
                                both.treated().mean() - both.control().mean(),
                                error,
                                0,
                                null,
                                note(fits))));
  }

  private static String note(OutcomeModels.Both fits) {
    return fits.unidentified().isEmpty()
        ? null
        : "One arm's outcome model cannot estimate "
            + Listing.of(fits.unidentified())
            + ", and takes that as 0.";
  }

  private static CompletableFuture<Arm> arm(
      Context context, OutcomeModels.ArmFit fit, double threshold) {
    Propensity propensity = context.propensity();
    OutcomeModels.Prediction prediction = fit.prediction();
    if (context.rows().profile().rows(prediction.arm())
        <= prediction.terms().size() - fit.gram().aliased().size()) {
      throw new DataException(
          "One arm has no more rows than its outcome model has terms. Name fewer in --outcome-covariates.");
    }
    return means(context, fit, new double[] {threshold})
        .thenCombine(
            context.rows().fold(() -> new Shortfall(propensity, prediction, threshold)),
            (sums, shortfall) ->
                new Arm(
                    prediction,
                    threshold,
                    sums.poolWeight(0),
                    sums.poolResidual(0),
                    sums.mean(0),
                    fit.gram().solve(shortfall.given(sums.poolWeight(0)))));
  }

  private static CompletableFuture<ArmMean> means(
      Context context, OutcomeModels.ArmFit fit, double[] thresholds) {
    Propensity propensity = context.propensity();
    OutcomeModels.Prediction prediction = fit.prediction();
    return context.rows().fold(() -> new ArmMean(propensity, prediction, thresholds));
  }
}
