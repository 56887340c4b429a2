package io.tailtrim.diagnostic;

import io.tailtrim.propensity.Propensity;
import io.tailtrim.result.Json;
import io.tailtrim.result.Listing;
import io.tailtrim.result.Overlap;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * The overlap of the arms, and the rule behind {@code poor-overlap}.
 *
 * <p>For an arm of m rows, call a row thin when its probability of being in that arm is below the
 * arm's share of the sample over sqrt(m). Overlap is poor when the share of thin rows exceeds a
 * multiple of 1/sqrt(m). If the weights have tail index k, that share shrinks like m^-((k-1)/2), so
 * in large samples the rule fires when k is below 2 and their variance is infinite.
 */
final class OverlapCheck {
  /** Low enough to fire at a tail index of just 2, where intervals are already too short. */
  private static final double MULTIPLE = 0.25;

  private final Rows rows;
  private final Propensity propensity;
  private final CompletableFuture<ScoreSpread> spread;

  OverlapCheck(Rows rows, Weights weights) {
    this.rows = rows;
    this.propensity = weights.propensity();
    double thinAsControl = thinBelow(false);
    double thinAsTreated = thinBelow(true);
    spread = rows.fold(() -> new ScoreSpread(weights, thinAsControl, thinAsTreated));
  }

  private double thinBelow(boolean arm) {
    return Math.sqrt((double) rows.profile().rows(arm)) / rows.count();
  }

  CompletableFuture<ScoreSpread> spread() {
    return spread;
  }

  CompletableFuture<Overlap> overlap() {
    Propensity scores = propensity;
    return spread.thenCompose(
        sums ->
            rows.fold(() -> new BeyondRange(scores, sums))
                .thenApply(
                    beyond -> new Overlap(arm(true, sums, beyond), arm(false, sums, beyond))));
  }

  private Overlap.Arm arm(boolean treated, ScoreSpread sums, BeyondRange beyond) {
    ScoreSpread.OfArm arm = sums.of(treated);
    long count = rows.profile().rows(treated);
    return new Overlap.Arm(
        count,
        Arrays.stream(arm.histogram).boxed().toList(),
        arm.lowestScore,
        arm.highestScore,
        Json.finite(arm.weights * arm.weights / arm.squaredWeights),
        Json.finite(arm.largestWeight),
        Json.finite(arm.weights / rows.count()),
        (double) beyond.rows(treated) / count);
  }

  CompletableFuture<Optional<Warning>> warning() {
    return spread.thenApply(
        sums -> {
          List<String> findings =
              Stream.of(true, false).flatMap(arm -> finding(arm, sums).stream()).toList();
          return findings.isEmpty()
              ? Optional.empty()
              : Optional.of(
                  new Warning(
                      Warning.Code.POOR_OVERLAP,
                      String.join(", and ", findings)
                          + ". The average effect rests on extrapolation, and its interval may be too short. Compare aipw-pooled, or"
                          + " change the question to rows that can be compared, with overlap or hajek-att."));
        });
  }

  private Optional<String> finding(boolean arm, ScoreSpread sums) {
    double share = (double) sums.of(arm).thinRows / rows.count();
    return share > MULTIPLE / Math.sqrt((double) rows.profile().rows(arm))
        ? Optional.of(
            Listing.percent(share)
                + " of rows had a chance below "
                + Listing.number(thinBelow(arm), 2)
                + " of being "
                + (arm ? "treated" : "a control"))
        : Optional.empty();
  }
}
