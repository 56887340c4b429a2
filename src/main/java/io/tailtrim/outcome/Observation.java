package io.tailtrim.outcome;

import io.tailtrim.result.Listing;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Tile;
import io.tailtrim.stage.Factor;
import io.tailtrim.stage.Information;
import io.tailtrim.stage.Newton;
import io.tailtrim.stage.Problem;
import io.tailtrim.stage.Slopes;
import io.tailtrim.stage.Solved;
import io.tailtrim.terms.Gram;
import io.tailtrim.terms.TermChoice;
import io.tailtrim.terms.Terms;
import java.util.List;
import java.util.Optional;

/**
 * R / pi: R is 1 where the outcome was seen, and pi its probability given the arm and the
 * covariates.
 *
 * @param model the logit of R; null where every outcome was seen
 */
public record Observation(Glm model) implements Factor {
  /**
   * With its place in the stack.
   *
   * @param notes what the analyst must know of the fit
   */
  public record Fitted(Observation weight, Optional<Solved> solved, List<String> notes) {}

  public static final Observation COMPLETE = new Observation(null);

  /** Below this chance of being seen, a row's counterparts are too few to stand for it. */
  private static final double RARELY_SEEN = 0.01;

  /** Fits the model where some of the rows lack the outcome. */
  public static Pass<Fitted> fit(
      Rows rows, Layout layout, int outcome, long seen, int maxIterations) {
    if (seen == rows.count()) {
      return Pass.of(new Fitted(COMPLETE, Optional.empty(), List.of()));
    }
    Terms terms =
        TermChoice.of(layout, layout.confounders(), rows.profile()).terms().withArms(layout.arms());
    Glm flat =
        Glm.flat(
            terms,
            Family.LOGIT,
            tile -> tile.marks(tile.outcomes(outcome, 0), y -> !Double.isNaN(y)),
            Tile::ones,
            (double) seen / rows.count());
    return Gram.of(rows, terms, Tile::ones)
        .then(sums -> Gram.collinear(rows, terms, Tile::ones, sums))
        .then(
            collinear -> {
              Problem problem =
                  new Problem(
                      "model of who has an outcome",
                      rows,
                      flat,
                      collinear,
                      Math.min(seen, rows.count() - seen),
                      maxIterations);
              return Newton.solve(problem)
                  .then(
                      solution -> {
                        Glm model =
                            flat.at(solution.coefficients(), !solution.unbounded().isEmpty());
                        return Information.of(problem, model, solution.iterations())
                            .and(
                                rows.sum(new Observation(model)::rarelySeen),
                                (information, rare) ->
                                    new Fitted(
                                        new Observation(model),
                                        Optional.of(
                                            new Solved(
                                                model, Pass.of(information.hessian()::solve))),
                                        notes(Math.round(rare))));
                      });
            });
  }

  private static List<String> notes(long rare) {
    return rare == 0
        ? List.of()
        : List.of(
            Listing.rows(rare)
                + " had a chance below "
                + RARELY_SEEN
                + " of having an outcome, so weighting cannot stand in for them. Merge the levels in which outcomes are rare, or leave those rows out with --where.");
  }

  /** 1 in the rows whose chance of having an outcome is too small for weights to make up for. */
  public double[] rarelySeen(Tile tile) {
    return tile.marks(tile.get(model), pi -> pi < RARELY_SEEN);
  }

  /** R. */
  public double[] seen(Tile tile) {
    return model == null ? tile.ones() : tile.get(model.response());
  }

  @Override
  public double[] compute(Tile tile) {
    if (model == null) {
      return tile.ones();
    }
    double[] seen = seen(tile);
    double[] pi = tile.get(model);
    double[] weights = tile.scratch();
    for (int i = 0; i < tile.size(); i++) {
      weights[i] = seen[i] == 0 ? 0 : 1 / pi[i];
    }
    return weights;
  }

  @Override
  public Dependence dependence() {
    return model == null ? Dependence.NONE : this::addSlopes;
  }

  private void addSlopes(Tile tile, double[] values, Slopes slopes) {
    if (slopes.wants(model)) {
      slopes.add(model, 0, -1, tile.times(values, tile.plus(tile.ones(), -1, tile.get(model))));
    }
  }
}
