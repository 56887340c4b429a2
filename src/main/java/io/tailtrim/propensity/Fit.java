package io.tailtrim.propensity;

import io.tailtrim.DataException;
import io.tailtrim.linalg.Moments;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Rows;
import io.tailtrim.study.ModelOptions;
import io.tailtrim.study.Settings;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Some rows' propensity.
 *
 * @param model empty for supplied scores
 * @param known whether the scores count as known, so that no error allows for their fit
 */
public record Fit(Propensity propensity, Optional<MaximumLikelihood> model, boolean known) {
  /** Checks the supplied scores, or fits the model. */
  public static Pass<Fit> of(Rows rows, Layout layout, Settings settings, Solver solver) {
    if (layout.scoreColumn() != Layout.NONE) {
      checkSupplied(rows.profile(), layout);
      return Pass.of(
          new Fit(new Propensity.Supplied(layout.scoreColumn()), Optional.empty(), true));
    }
    Pass<Fit> fit =
        Pass.later(
                () ->
                    MaximumLikelihood.fit(
                        rows,
                        layout,
                        layout.covariates(),
                        Link.of(settings.get(ModelOptions.LINK)),
                        solver,
                        settings.get(ModelOptions.MAX_ITERATIONS)))
            .map(model -> new Fit(model.fitted(), Optional.of(model), false));
    return new Giveaway(rows, layout).explaining(fit, false);
  }

  /** The logit of the treatment on a learner's log-odds, which recalibrates them. */
  public static Pass<Fit> recalibrating(
      Rows rows, Layout layout, Settings settings, List<Integer> logOdds) {
    List<Layout.Variable> byArm =
        logOdds.stream().map(column -> new Layout.Variable(false, column)).toList();
    return new Giveaway(rows, layout)
        .explaining(Pass.later(() -> recalibrating(rows, layout, settings, byArm, byArm)), true);
  }

  /**
   * Leaves out log-odds that point the wrong way. With nothing to learn, a model knows only its
   * training rows' treated share, which is lowest for the folds that hold the most treated rows; a
   * negative slope would read each row's own treatment back out of that.
   */
  private static Pass<Fit> recalibrating(
      Rows rows,
      Layout layout,
      Settings settings,
      List<Layout.Variable> byArm,
      List<Layout.Variable> used) {
    return MaximumLikelihood.fit(
            rows,
            layout,
            used,
            Link.LOGIT,
            Solver.NEWTON,
            settings.get(ModelOptions.MAX_ITERATIONS))
        .then(
            model -> {
              List<Layout.Variable> kept =
                  used.stream()
                      .filter(column -> slope(model.fitted(), byArm.indexOf(column), column) >= 0)
                      .toList();
              return kept.equals(used)
                  ? Pass.of(new Fit(model.fitted(), Optional.of(model), true))
                  : recalibrating(rows, layout, settings, byArm, kept);
            });
  }

  /** Of a column in one of the equations; 0 if it is not a term. */
  private static double slope(Propensity.Fitted fitted, int equation, Layout.Variable column) {
    int size = fitted.terms().size();
    return IntStream.range(1, size)
        .filter(j -> fitted.terms().term(j).variable().equals(column))
        .mapToDouble(j -> fitted.coefficients()[equation * size + j])
        .sum();
  }

  /** The model whose terms are the user's covariates. */
  public Optional<MaximumLikelihood> parametric() {
    return known ? Optional.empty() : model;
  }

  /** Refuses a fit that is not at its maximum. */
  public Pass<?> checked() {
    return model.<Pass<?>>map(MaximumLikelihood::information).orElse(Pass.of(this));
  }

  private static void checkSupplied(Profile profile, Layout layout) {
    int column = layout.scoreColumn();
    String name = layout.numbers().get(column);
    Moments all = profile.number(column);
    if (profile.arms() > 2) {
      throw new DataException(
          "--propensity supplies one score a row, which serves two arms, and there are "
              + profile.arms()
              + ". Fit the propensity with --covariates, or keep two arms with --where.");
    }
    if (all.min() < 0 || all.max() > 1) {
      throw new DataException(
          "Column \"%s\" holds %s, and a propensity must lie between 0 and 1."
              .formatted(name, all.min() < 0 ? all.min() : all.max()));
    }
    boolean treatedAtZero = profile.number(column, 1).min() == 0;
    if (treatedAtZero || profile.number(column, 0).max() == 1) {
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
