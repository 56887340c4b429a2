package io.tailtrim.propensity;

import io.tailtrim.DataException;
import io.tailtrim.sample.Gram;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Moments;
import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.TermChoice;
import io.tailtrim.sample.Terms;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * A slice's propensity.
 *
 * @param dropped the terms left out, each with the reason
 * @param information completes with the pass that the estimators start on; empty for supplied
 *     scores
 */
public record Fit(
    Propensity propensity,
    int iterations,
    List<String> dropped,
    CompletableFuture<Optional<Information>> information) {

  /** Checks the supplied scores, or fits the model. */
  public static CompletableFuture<Fit> of(Rows rows, Layout layout, Link link, Solver solver) {
    if (layout.scoreColumn() != Layout.NONE) {
      checkSupplied(rows.profile(), layout);
      return CompletableFuture.completedFuture(
          new Fit(
              new Propensity.Supplied(layout.scoreColumn()),
              0,
              List.of(),
              CompletableFuture.completedFuture(Optional.empty())));
    }
    TermChoice varying = TermChoice.of(layout, layout.covariates(), rows.profile());
    Separation.refuseSingle(layout, rows.profile());
    return independent(rows, varying)
        .thenCompose(
            choice ->
                solver
                    .solve(rows, choice.terms(), link)
                    .thenApply(solution -> fitted(rows, choice, link, solution)));
  }

  /**
   * Terms that are independent in the pilot are independent in all the rows, which saves a pass.
   */
  private static CompletableFuture<TermChoice> independent(Rows rows, TermChoice choice) {
    Terms terms = choice.terms();
    Summary.Factory<Gram> gram = () -> new Gram(terms);
    CompletableFuture<Boolean> settled =
        NewtonSolver.pilotHelps(rows.profile(), terms.size())
            ? rows.foldPilot(gram).thenApply(sums -> sums.factor().aliased().isEmpty())
            : CompletableFuture.completedFuture(false);
    return settled.thenCompose(
        known ->
            known
                ? CompletableFuture.completedFuture(choice)
                : rows.fold(gram).thenApply(sums -> choice.withoutCollinear(sums.factor())));
  }

  private static Fit fitted(Rows rows, TermChoice choice, Link link, Solver.Solution solution) {
    Propensity.Fitted model = new Propensity.Fitted(choice.terms(), link, solution.coefficients());
    return new Fit(
        model,
        solution.iterations(),
        choice.dropped(),
        rows.fold(() -> new Likelihood(model, Likelihood.Depth.SANDWICH))
            .thenApply(sums -> Optional.of(new Information(model, sums, solution.iterations()))));
  }

  private static void checkSupplied(Profile profile, Layout layout) {
    int column = layout.scoreColumn();
    String name = layout.numbers().get(column);
    Moments all = profile.number(column);
    if (all.min() < 0 || all.max() > 1) {
      throw new DataException(
          "Column \"%s\" holds %s, and a propensity must lie between 0 and 1."
              .formatted(name, all.min() < 0 ? all.min() : all.max()));
    }
    boolean treatedAtZero = profile.number(column, true).min() == 0;
    if (treatedAtZero || profile.number(column, false).max() == 1) {
      throw new DataException(
          "Column \"%s\" gives a %s, so that row's own arm has probability 0 and its weight is infinite. Supply unrounded scores, or leave such rows out with --where."
              .formatted(
                  name,
                  treatedAtZero
                      ? "treated row a propensity of 0"
                      : "control row a propensity of 1"));
    }
  }
}
