package io.tailtrim.estimator;

import io.tailtrim.DataException;
import io.tailtrim.propensity.Propensity;
import io.tailtrim.sample.Tile;
import io.tailtrim.tail.CutSearch;
import io.tailtrim.tail.Ranking;
import io.tailtrim.tail.Trim;
import java.util.concurrent.CompletableFuture;

/** The paper's comparators, which trim by a covariate, the propensity or the outcome. */
final class Comparators {
  private Comparators() {}

  static CompletableFuture<Answer> covariateBeyondThreshold(Context context) {
    int column = context.layout().trimColumn();
    double threshold = Math.log(context.logRows());
    return KeptSum.estimate(
        context,
        tile -> {
          double[] kept = tile.scratch();
          for (int i = 0; i < tile.size(); i++) {
            kept[i] = Math.abs(tile.number(column, i)) > threshold ? 0 : 1;
          }
          return kept;
        });
  }

  static CompletableFuture<Answer> manyByCovariate(Context context) {
    return byCovariate(context, Math.round(2.0 * context.rows().count() / context.logRows()));
  }

  static CompletableFuture<Answer> fewByCovariate(Context context) {
    return byCovariate(context, context.trimCount());
  }

  static CompletableFuture<Answer> manyByPropensity(Context context) {
    return byPropensity(
        context,
        Math.round(context.settings().trimLambda() * context.rows().count() / context.logRows()));
  }

  static CompletableFuture<Answer> fewByPropensity(Context context) {
    return byPropensity(context, Math.max(1, Math.round(context.trimCount() / 2.0)));
  }

  static CompletableFuture<Answer> fewByOutcome(Context context) {
    int outcome = context.outcome();
    return dropLargest(
        context, tile -> absolute(tile, tile.outcomes(outcome, 0)), context.trimCount());
  }

  private static CompletableFuture<Answer> byCovariate(Context context, long count) {
    int column = context.layout().trimColumn();
    return dropLargest(context, tile -> absolute(tile, tile.numbers(column, 0, 1)), count);
  }

  private static CompletableFuture<Answer> dropLargest(
      Context context, Tile.Derived<double[]> key, long count) {
    requireRowsLeft(context, (double) count);
    Ranking ranking = context.rankBy(key);
    return CutSearch.highest(context.rows(), ranking, count)
        .thenCompose(cut -> KeptSum.estimate(context, new Trim(ranking, cut, null)));
  }

  private static CompletableFuture<Answer> byPropensity(Context context, long eachEnd) {
    if (eachEnd == 0) {
      return KeptSum.untrimmed(context);
    }
    requireRowsLeft(context, 2.0 * eachEnd);
    Propensity propensity = context.propensity();
    // The index still tells rows apart where p has rounded to 1.
    Ranking ranking = context.rankBy(tile -> tile.get(propensity).index());
    return CutSearch.highest(context.rows(), ranking, eachEnd)
        .thenCombine(
            CutSearch.lowest(context.rows(), ranking, eachEnd),
            (high, low) -> new Trim(ranking, high, low))
        .thenCompose(trim -> KeptSum.estimate(context, trim));
  }

  private static void requireRowsLeft(Context context, double dropped) {
    if (dropped >= context.rows().count()) {
      throw new DataException("Its rule drops every row.");
    }
  }

  private static double[] absolute(Tile tile, double[] values) {
    for (int i = 0; i < tile.size(); i++) {
      values[i] = Math.abs(values[i]);
    }
    return values;
  }
}
