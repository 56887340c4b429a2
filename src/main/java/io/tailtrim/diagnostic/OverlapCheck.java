package io.tailtrim.diagnostic;

import io.tailtrim.propensity.Propensity;
import io.tailtrim.propensity.Tilt;
import io.tailtrim.result.Json;
import io.tailtrim.result.Listing;
import io.tailtrim.result.Overlap;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.Arms;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The overlap of one arm and the control, and the rule behind {@code poor-overlap}.
 *
 * <p>An arm's mean has an error of order 1/sqrt(m), where m is its rows, or those of the estimand's
 * population if they are fewer. Call a row thin when, had it been in the arm, it would carry more
 * than 1/sqrt(m) of the arm's weight; for the average effect, that is a probability below
 * sqrt(m)/n. Overlap is poor when the thin rows' share of the population exceeds a multiple of
 * 1/sqrt(m). If the weights have tail index k, that share shrinks like m^-((k-1)/2), so in large
 * samples the rule fires when k is below 2 and their variance is infinite. Weights that are bounded
 * by design, as those of the overlap population are, have no thin rows.
 */
record OverlapCheck(Rows rows, Arms arms, WeightCheck.Weights weights, int arm) {
  /** Low enough to fire at a tail index of just 2, where intervals are already too short. */
  private static final double MULTIPLE = 0.25;

  Pass<Overlap> overlap() {
    WeightCheck.Weights w = weights;
    int compared = arm;
    return rows.fold(() -> new ScoreSpread(w, compared))
        .andThen(
            rows.mean(w.tilt()),
            (sums, meanTilt) ->
                side(arm, sums, meanTilt).and(side(0, sums, meanTilt), Overlap::new));
  }

  private Pass<Overlap.Arm> side(int which, ScoreSpread sums, double meanTilt) {
    ScoreSpread.OfArm own = sums.of(which != 0);
    double low = sums.of(which == 0).lowestIndex;
    double high = sums.of(which == 0).highestIndex;
    Propensity propensity = weights.propensity();
    int compared = arm;
    long count = rows.profile().rows(which);
    return rows.sum(
            tile ->
                tile.arm() != which
                    ? null
                    : tile.marks(
                        ScoreSpread.index(tile, tile.get(propensity), compared),
                        e -> e < low || e > high))
        .map(
            beyond ->
                new Overlap.Arm(
                    count,
                    Arrays.stream(own.histogram).boxed().toList(),
                    own.lowestScore,
                    own.highestScore,
                    Json.finite(own.weights * own.weights / own.squaredWeights),
                    Json.finite(own.largestWeight),
                    Json.finite(own.weights / rows.count() / meanTilt),
                    beyond / count));
  }

  Pass<Optional<Warning>> warning() {
    Tilt tilt = weights.tilt();
    if (!(tilt instanceof Tilt.Everyone || tilt instanceof Tilt.Toward)) {
      return Pass.of(Optional.empty());
    }
    return finding(arm)
        .and(
            finding(0),
            (treated, control) -> {
              List<String> findings = Stream.concat(treated.stream(), control.stream()).toList();
              return Checks.when(
                  !findings.isEmpty(),
                  Warning.Code.POOR_OVERLAP,
                  () ->
                      String.join(", and ", findings)
                          + (tilt instanceof Tilt.Everyone
                              ? ". The average effect"
                              : ". Their effect")
                          + " rests on extrapolation, and intervals that only weight may be too short. To ask about rows that can be compared, give "
                          + (tilt instanceof Tilt.Everyone && hasTreatedArm()
                              ? "--estimand att or "
                              : "")
                          + "--estimand ato.");
            });
  }

  /** Among several arms, only {@code --treated} says whose effect is the one on the treated. */
  private boolean hasTreatedArm() {
    return arms.size() == 2 || arms.treated() != Arms.NONE;
  }

  private Pass<Optional<String>> finding(int which) {
    Tilt tilt = weights.tilt();
    Propensity propensity = weights.propensity();
    Profile profile = rows.profile();
    double root =
        Math.sqrt(
            (double)
                Math.min(
                    profile.rows(which),
                    tilt instanceof Tilt.Toward toward
                        ? profile.rows(toward.arm())
                        : profile.rows()));
    double meanTilt = tilt instanceof Tilt.Toward toward ? profile.share(toward.arm()) : 1;
    double limit = root * profile.share(which) / profile.rows(which) / meanTilt;
    return rows.mean(
            tile -> {
              double[] t = tile.get(tilt);
              return tile.times(
                  t,
                  tile.marks(
                      tile.plus(tile.get(propensity).of(which), -limit, t), excess -> excess < 0));
            })
        .map(
            thin ->
                Optional.of(thin / meanTilt)
                    .filter(share -> share > MULTIPLE / root)
                    .map(
                        share ->
                            Listing.percent(share)
                                + (tilt instanceof Tilt.Toward toward
                                    ? " of the rows like "
                                        + (toward.arm() == 0 ? "the controls" : "the treated")
                                        + " had odds below "
                                    : " of rows had a chance below ")
                                + Listing.number(limit, 2)
                                + " of being "
                                + name(which)));
  }

  private String name(int which) {
    return which == 0
        ? "a control"
        : arms.size() == 2 ? "treated" : "in the arm \"" + arms.labels().get(which) + "\"";
  }
}
