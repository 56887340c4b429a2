package io.tailtrim.estimator;

import io.tailtrim.DataException;
import io.tailtrim.propensity.StandardNormal;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.Json;
import io.tailtrim.sample.Futures;
import io.tailtrim.study.Choice;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Every estimator, by the name that users give it. */
public enum Estimator implements Choice {
  BIAS_CORRECTED("ate", Needs.TAILS, c -> c.tails(false).corrected()),
  BIAS_CORRECTED_CENTERED("ate", Needs.TAILS, c -> c.tails(true).corrected()),
  BIAS_CORRECTED_ALWAYS("ate", Needs.TAILS, c -> c.tails(false).alwaysCorrected()),
  BIAS_CORRECTED_FIXED("ate", Needs.TAILS, c -> c.tails(false).correctedAtFixedCount()),
  TAIL_TRIMMED("ate", Needs.TAILS, c -> c.tails(false).uncorrected()),
  IPW("ate", Needs.NOTHING, KeptSum::untrimmed),
  HAJEK("ate", Needs.NOTHING, c -> Hajek.estimate(c, Weighting.Target.ALL)),
  HAJEK_ATT("att", Needs.NOTHING, c -> Hajek.estimate(c, Weighting.Target.TREATED)),
  HAJEK_ATC("atc", Needs.NOTHING, c -> Hajek.estimate(c, Weighting.Target.CONTROLS)),
  OVERLAP("ato", Needs.NOTHING, c -> Hajek.estimate(c, Weighting.Target.OVERLAP)),
  CRUMP(
      "ate-common-support",
      Needs.NOTHING,
      c -> Hajek.estimate(c, new Weighting.Cutoff(c.settings().cutoff()))),
  CAPPED("ate", Needs.NOTHING, c -> Hajek.estimate(c, new Weighting.Cap(c.settings().cap()))),
  AIPW("ate", Needs.COVARIATES, Aipw::plain),
  AIPW_POOLED("ate", Needs.COVARIATES, Aipw::pooled),
  TRIM_COVARIATE_FIXED("ate", Needs.TRIM_COLUMN, Comparators::covariateBeyondThreshold),
  TRIM_COVARIATE("ate", Needs.TRIM_COLUMN, Comparators::manyByCovariate),
  TRIM_COVARIATE_FEW("ate", Needs.TRIM_COLUMN, Comparators::fewByCovariate),
  TRIM_PROPENSITY("ate", Needs.NOTHING, Comparators::manyByPropensity),
  TRIM_PROPENSITY_FEW("ate", Needs.NOTHING, Comparators::fewByPropensity),
  TRIM_OUTCOME("ate", Needs.NOTHING, Comparators::fewByOutcome);

  /** What an estimator works from besides the propensity. */
  public enum Needs {
    NOTHING,
    TAILS,
    COVARIATES,
    TRIM_COLUMN
  }

  private final String estimand;
  private final Needs needs;

  @SuppressWarnings("ImmutableEnumChecker") // The functions capture nothing.
  private final Function<Context, CompletableFuture<Answer>> method;

  Estimator(String estimand, Needs needs, Function<Context, CompletableFuture<Answer>> method) {
    this.estimand = estimand;
    this.needs = needs;
    this.method = method;
  }

  public String estimand() {
    return estimand;
  }

  public Needs needs() {
    return needs;
  }

  /** This estimator's row of the result. Where it has no value, the row says why. */
  public CompletableFuture<Estimate> estimate(Context context) {
    return Futures.recover(
        () ->
            method.apply(context).thenApply(answer -> describe(answer, context.settings().level())),
        refusal ->
            new Estimate(
                label(), estimand, null, null, null, null, null, null, null, refusal.getMessage()));
  }

  private Estimate describe(Answer answer, double level) {
    double value = answer.estimate();
    double error = answer.stdError();
    if (!Double.isFinite(value) || !Double.isFinite(error)) {
      throw new DataException(
          "The weighted outcomes overflow. Change the outcome's unit, or look for scores next to 0 or 1.");
    }
    double margin = StandardNormal.quantile(0.5 + level / 2) * error;
    Double pValue =
        error > 0 ? Json.finite(2 * StandardNormal.cdf(-Math.abs(value / error))) : null;
    return new Estimate(
        label(),
        estimand,
        value,
        error,
        Json.finite(value - margin),
        Json.finite(value + margin),
        pValue,
        answer.trimmed(),
        answer.tail(),
        answer.note());
  }
}
