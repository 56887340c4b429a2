package io.tailtrim.estimator;

import io.tailtrim.DataException;
import io.tailtrim.sample.Kernels;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;
import java.util.concurrent.CompletableFuture;

/** The sum of Z over the kept rows, divided by all the rows. Keeping every row gives plain IPW. */
final class KeptSum implements Summary<KeptSum> {
  private final transient WeightedOutcome z;
  private final transient Tile.Derived<double[]> kept;
  private double sum;
  private double dropped;

  KeptSum(WeightedOutcome z, Tile.Derived<double[]> kept) {
    this.z = z;
    this.kept = kept;
  }

  static CompletableFuture<Answer> untrimmed(Context context) {
    return estimate(context, tile -> tile.constant(1));
  }

  static CompletableFuture<Answer> estimate(Context context, Tile.Derived<double[]> kept) {
    WeightedOutcome z = context.z();
    long n = context.rows().count();
    return context
        .rows()
        .fold(() -> new KeptSum(z, kept))
        .thenCompose(
            sums -> {
              long trimmed = Math.round(sums.dropped);
              if (trimmed == n) {
                throw new DataException("Its rule drops every row.");
              }
              double estimate = sums.sum / n;
              return Sandwich.stdError(context, new KeptInfluence(z, kept, 0, -estimate))
                  .thenApply(error -> new Answer(estimate, error, trimmed, null, null));
            });
  }

  @Override
  public void add(Tile tile) {
    double[] shares = tile.get(kept);
    sum += Kernels.dot(tile.get(z), shares, tile.size());
    dropped += tile.size() - Kernels.dot(shares, tile.constant(1), tile.size());
  }

  @Override
  public void merge(KeptSum other) {
    sum += other.sum;
    dropped += other.dropped;
  }
}
