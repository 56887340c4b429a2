package io.tailtrim.diagnostic;

import io.tailtrim.propensity.Propensity;
import io.tailtrim.result.Balance;
import io.tailtrim.result.Json;
import io.tailtrim.result.Listing;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.Futures;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Moments;
import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.TermChoice;
import io.tailtrim.sample.Terms;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** How far apart the arms are in each term, before and after weighting. */
final class BalanceTable {
  /** The customary bound on a standardised difference. */
  private static final double IMBALANCED = 0.1;

  private record Placed(int position, Balance balance) {}

  private BalanceTable() {}

  /** The propensity model's variables, or with supplied scores the outcome model's. */
  static CompletableFuture<List<Balance>> of(
      Rows rows, Layout layout, Weights weights, CompletableFuture<ScoreSpread> spread) {
    List<Layout.Variable> variables =
        layout.covariates().isEmpty() ? layout.outcomeCovariates() : layout.covariates();
    // Reusing the model's own terms lets this share their standardised copies.
    Terms model =
        weights.propensity() instanceof Propensity.Fitted fitted
            ? fitted.terms()
            : TermChoice.of(layout, variables, rows.profile()).terms();
    Terms levels = everyLevel(layout, variables, rows.profile());
    List<CompletableFuture<List<Placed>>> parts = new ArrayList<>();
    for (Terms terms : List.of(model, levels)) {
      List<Integer> shown =
          IntStream.range(1, terms.size())
              .filter(j -> terms == levels || terms.term(j).level() == null)
              .boxed()
              .toList();
      if (!shown.isEmpty()) {
        parts.add(
            rows.fold(() -> new WeightedTerms(weights, terms))
                .thenCombine(
                    spread,
                    (sums, arms) ->
                        shown.stream()
                            .map(
                                j ->
                                    new Placed(
                                        variables.indexOf(terms.term(j).variable()),
                                        row(rows.profile(), terms.term(j), j, sums, arms)))
                            .toList()));
      }
    }
    return Futures.all(parts)
        .thenApply(
            all ->
                all.stream()
                    .flatMap(List::stream)
                    .sorted(Comparator.comparingInt(Placed::position))
                    .map(Placed::balance)
                    .toList());
  }

  /** The reference level too, except where it only mirrors the one other level. */
  private static Terms everyLevel(Layout layout, List<Layout.Variable> variables, Profile profile) {
    return new Terms(
        variables.stream()
            .distinct()
            .filter(Layout.Variable::categorical)
            .flatMap(
                variable -> {
                  List<String> levels = profile.levels(variable.column());
                  return levels.stream()
                      .skip(levels.size() <= 2 ? 1 : 0)
                      .map(level -> Terms.Term.of(layout, variable, level));
                })
            .toList());
  }

  private static Balance row(
      Profile profile, Terms.Term term, int j, WeightedTerms sums, ScoreSpread arms) {
    Moments treated = before(profile, term, true);
    Moments control = before(profile, term, false);
    double deviation = Math.sqrt((treated.variance() + control.variance()) / 2);
    return new Balance(
        term.name(),
        Json.finite(treated.mean()),
        Json.finite(control.mean()),
        Json.finite(term.center() + sums.mean(true, j) / term.scale()),
        Json.finite(term.center() + sums.mean(false, j) / term.scale()),
        Json.finite((treated.mean() - control.mean()) / deviation),
        Json.finite((sums.mean(true, j) - sums.mean(false, j)) / term.scale() / deviation),
        Json.finite(treated.variance() / control.variance()),
        Json.finite(
            varianceAfter(treated, term, j, sums, true, arms)
                / varianceAfter(control, term, j, sums, false, arms)));
  }

  private static Moments before(Profile profile, Terms.Term term, boolean arm) {
    int column = term.variable().column();
    return term.level() == null
        ? profile.number(column, arm)
        : Moments.ofIndicator(profile.rowsAt(column, term.level(), arm), profile.rows(arm));
  }

  /** The weighted variance that equals the usual one when all weights are equal. */
  private static double varianceAfter(
      Moments before,
      Terms.Term term,
      int j,
      WeightedTerms sums,
      boolean treated,
      ScoreSpread arms) {
    if (before.min() == before.max()) {
      return 0;
    }
    double mean = sums.mean(treated, j);
    double meanSquare = term.level() == null ? sums.meanSquare(treated, j) : mean;
    ScoreSpread.OfArm arm = arms.of(treated);
    return Math.max(0, meanSquare - mean * mean)
        / (1 - arm.squaredWeights / arm.weights / arm.weights);
  }

  static Optional<Warning> warning(List<Balance> table) {
    List<String> worst =
        table.stream()
            .filter(row -> row.smdAfter() != null && Math.abs(row.smdAfter()) > IMBALANCED)
            .sorted(Comparator.comparingDouble(row -> -Math.abs(row.smdAfter())))
            .map(row -> row.term() + " (" + Listing.number(row.smdAfter(), 2) + ")")
            .toList();
    return worst.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Warning(
                Warning.Code.IMBALANCE,
                "After weighting, the arms still differ by more than "
                    + IMBALANCED
                    + " standard deviations in "
                    + Listing.of(worst)
                    + ". Add powers or interactions of these terms, or prefer aipw, which also adjusts for them."));
  }
}
