package io.tailtrim.estimator;

import io.tailtrim.propensity.Propensity;
import io.tailtrim.sample.Cholesky;
import io.tailtrim.sample.Kernels;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Symmetric;
import io.tailtrim.sample.TermChoice;
import io.tailtrim.sample.TermMatrix;
import io.tailtrim.sample.Terms;
import io.tailtrim.sample.Tile;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The least-squares fit of the outcome within each arm. */
public final class OutcomeModels {

  /** One arm's prediction of Y - center, for rows of either arm. */
  record Prediction(boolean arm, Terms terms, double[] coefficients, int outcome, double center)
      implements Tile.Derived<double[]> {
    @Override
    public double[] compute(Tile tile) {
      return tile.get(terms).times(coefficients);
    }

    double[] residuals(Tile tile) {
      double[] residuals = tile.outcomes(outcome, center);
      Kernels.addMultiple(residuals, -1, tile.get(this), tile.size());
      return residuals;
    }
  }

  /** An arm's fit, with the factorised sum of w w' over its rows. */
  record ArmFit(Prediction prediction, Cholesky gram) {}

  /** The two fits, controls first, and the terms that only one arm can estimate. */
  record Both(List<ArmFit> arms, List<String> unidentified, List<String> dropped) {}

  /** The normal equations of both arms. */
  static final class Sums implements Summary<Sums> {
    private final transient Terms terms;
    private final transient int outcome;
    private final transient double center;
    private final Symmetric[] grams;
    private final double[][] withOutcome;

    Sums(Terms terms, int outcome, double center) {
      this.terms = terms;
      this.outcome = outcome;
      this.center = center;
      grams = new Symmetric[] {new Symmetric(terms.size()), new Symmetric(terms.size())};
      withOutcome = new double[2][terms.size()];
    }

    @Override
    public void add(Tile tile) {
      int arm = tile.treated() ? 1 : 0;
      TermMatrix w = tile.get(terms);
      w.addCrossProducts(tile.constant(1), grams[arm]);
      w.addTransposed(tile.outcomes(outcome, center), withOutcome[arm]);
    }

    @Override
    public void merge(Sums other) {
      for (int arm = 0; arm < 2; arm++) {
        grams[arm].add(other.grams[arm]);
        Kernels.addMultiple(withOutcome[arm], 1, other.withOutcome[arm], withOutcome[arm].length);
      }
    }
  }

  private final CompletableFuture<Both> fits;

  OutcomeModels(Context context) {
    Layout layout = context.layout();
    TermChoice choice =
        layout.outcomeCovariates().isEmpty()
                && context.propensity() instanceof Propensity.Fitted fitted
            ? new TermChoice(fitted.terms(), List.of())
            : TermChoice.of(layout, layout.outcomeCovariates(), context.rows().profile());
    Terms terms = choice.terms();
    int outcome = context.outcome();
    double center = context.outcomeMean();
    fits =
        context
            .rows()
            .fold(() -> new Sums(terms, outcome, center))
            .thenApply(sums -> solve(context, choice, sums));
  }

  private static Both solve(Context context, TermChoice choice, Sums sums) {
    Terms terms = choice.terms();
    Symmetric pooled = new Symmetric(terms.size());
    List<ArmFit> arms = new ArrayList<>();
    for (int arm = 0; arm < 2; arm++) {
      pooled.add(sums.grams[arm]);
      Cholesky gram = new Cholesky(sums.grams[arm], Cholesky.COLLINEAR);
      arms.add(
          new ArmFit(
              new Prediction(
                  arm == 1,
                  terms,
                  gram.solve(sums.withOutcome[arm]),
                  context.outcome(),
                  context.outcomeMean()),
              gram));
    }
    Cholesky overall = new Cholesky(pooled, Cholesky.COLLINEAR);
    List<String> unidentified =
        arms.stream()
            .flatMap(fit -> fit.gram().aliased().stream())
            .filter(j -> !overall.isAliased(j))
            .distinct()
            .map(j -> terms.term(j).name())
            .toList();
    return new Both(List.copyOf(arms), unidentified, choice.withoutCollinear(overall).dropped());
  }

  CompletableFuture<Both> fits() {
    return fits;
  }

  /** The terms of {@code --outcome-covariates} that were left out, each with the reason. */
  public CompletableFuture<List<String>> dropped() {
    return fits.thenApply(Both::dropped);
  }
}
