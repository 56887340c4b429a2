package io.tailtrim.estimator;

import io.tailtrim.DataException;
import io.tailtrim.propensity.Information;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.Json;
import io.tailtrim.study.Settings;
import io.tailtrim.tail.BiasModel;
import io.tailtrim.tail.Extremes;
import io.tailtrim.tail.Ranking;
import io.tailtrim.tail.TailSlice;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Chaudhuri and Hill's estimators. They differ only in the correction, so they share their passes.
 */
public final class TailTrimming {

  /**
   * What the first pass tells.
   *
   * @param lowest the least tail count tried
   * @param highest the greatest tail count tried
   */
  public record Found(
      TailSlice slice, BiasModel model, TailSlice.Trimmed trimmed, int lowest, int highest) {

    /** B(m*), if any count is admissible. */
    public Optional<BiasModel.Correction> best() {
      return model.best(trimmed, lowest, highest);
    }

    /** The same tails, had k rows been dropped. */
    public Found withTrim(int k) {
      return new Found(slice, model, slice.trim(k), lowest, highest);
    }

    /** The correction that {@code bias-corrected} applies. */
    public double correction() {
      return model.ifCloser(trimmed, best());
    }

    public String whyNoModel() {
      return inadmissible("No tail count from " + lowest + " to " + highest + " is");
    }
  }

  private final Context context;
  private final WeightedOutcome z;
  private final int fixedCount;
  private final CompletableFuture<Found> found;
  private final Map<Double, CompletableFuture<Double>> errorsByCorrection = new HashMap<>();

  TailTrimming(Context context, WeightedOutcome z) {
    this.context = context;
    this.z = z;
    Settings settings = context.settings();
    int k = context.trimCount();
    int lowest = (int) Math.round(settings.tailRange().get(0) * context.logRows());
    int highest = (int) Math.round(settings.tailRange().get(1) * context.logRows());
    fixedCount =
        settings.tailCount() != null
            ? settings.tailCount()
            : (int) Math.round(2 * context.logRows());
    int depth = Math.max(k, Math.max(highest, fixedCount));
    Ranking ranking = context.rankBy(z);
    found =
        context
            .rows()
            .fold(() -> new Extremes(ranking, depth))
            .thenApply(extremes -> new TailSlice(ranking, extremes, context.rows().count(), depth))
            .thenApply(
                slice ->
                    new Found(
                        slice,
                        new BiasModel(slice, settings.tailIndex()),
                        slice.trim(k),
                        lowest,
                        highest));
  }

  public CompletableFuture<Found> found() {
    return found;
  }

  public WeightedOutcome z() {
    return z;
  }

  /** {@code tail-trimmed}. Its error uses the correction that {@code bias-corrected} applies. */
  CompletableFuture<Answer> uncorrected() {
    return found.thenCompose(
        tails ->
            paperError(tails, tails.correction())
                .thenApply(
                    error ->
                        new Answer(
                            tails.trimmed().mean(),
                            error,
                            tails.trimmed().k(),
                            describe(tails, tails.best(), 0, error),
                            null)));
  }

  CompletableFuture<Answer> corrected() {
    return found.thenCompose(
        tails -> {
          Optional<BiasModel.Correction> best = tails.best();
          return apply(tails, best, tails.model().ifCloser(tails.trimmed(), best));
        });
  }

  CompletableFuture<Answer> alwaysCorrected() {
    return found.thenCompose(tails -> insistOn(tails, tails.best(), tails.whyNoModel()));
  }

  CompletableFuture<Answer> correctedAtFixedCount() {
    return found.thenCompose(
        tails ->
            insistOn(
                tails,
                tails.model().at(fixedCount, tails.trimmed().k()),
                inadmissible("The tail count " + fixedCount + " is not")));
  }

  private static String inadmissible(String subject) {
    return subject + " admissible: each tail needs that many values and a tail index above 1.";
  }

  private CompletableFuture<Answer> insistOn(
      Found tails, Optional<BiasModel.Correction> model, String otherwise) {
    return apply(tails, model, model.orElseThrow(() -> new DataException(otherwise)).bias());
  }

  private CompletableFuture<Answer> apply(
      Found tails, Optional<BiasModel.Correction> model, double correction) {
    // The paper treats the correction as free of noise, but it is steered toward the untrimmed mean
    // and so carries most of the trimmed rows' noise back in.
    return paperError(tails, correction)
        .thenApply(
            error ->
                new Answer(
                    tails.trimmed().mean() + correction,
                    Math.hypot(error, correction),
                    tails.trimmed().k(),
                    describe(tails, model, correction, error),
                    null));
  }

  /** The paper's V / sqrt(n). */
  private CompletableFuture<Double> paperError(Found tails, double correction) {
    double n = (double) tails.slice().rows();
    double kept = n - tails.trimmed().k();
    return errorsByCorrection.computeIfAbsent(
        correction,
        b ->
            Sandwich.squares(
                    context,
                    new KeptInfluence(
                        z, tails.trimmed().trim(), tails.slice().mean(), kept / n * b),
                    Information::solveScoreProducts)
                .thenApply(squares -> Math.sqrt(squares / kept / n)));
  }

  private static Estimate.Tail describe(
      Found tails, Optional<BiasModel.Correction> model, double correction, double error) {
    return new Estimate.Tail(
        tails.trimmed().k(),
        tails.trimmed().threshold(),
        model.map(BiasModel.Correction::m).orElse(null),
        model.map(c -> BiasModel.index(c.leftShape())).orElse(null),
        model.map(c -> BiasModel.index(c.rightShape())).orElse(null),
        correction,
        Json.finite(error));
  }
}
