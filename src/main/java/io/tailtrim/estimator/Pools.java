package io.tailtrim.estimator;

import io.tailtrim.propensity.Propensity;
import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;
import io.tailtrim.tail.TopRanks;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/**
 * Where each arm's pool ends, for the pool size asked for and for the others on the sensitivity
 * curve.
 *
 * @param thresholds for the controls, then the treated: the K-th smallest own probability at each
 *     size
 */
record Pools(int[] sizes, double[][] thresholds) {

  /** Each arm's smallest own probabilities. */
  static final class Thinnest implements Summary<Thinnest> {
    private final transient Propensity propensity;
    private final TopRanks[] negated;

    Thinnest(Propensity propensity, int depth) {
      this.propensity = propensity;
      negated = new TopRanks[] {new TopRanks(depth), new TopRanks(depth)};
    }

    @Override
    public void add(Tile tile) {
      TopRanks top = negated[tile.treated() ? 1 : 0];
      double[] own = tile.get(propensity).own();
      for (int i = 0; i < tile.size(); i++) {
        if (-own[i] >= top.floor()) {
          top.offer(-own[i], 0, 1, TopRanks.Overflow.DISCARD);
        }
      }
    }

    @Override
    public void merge(Thinnest other) {
      for (int arm = 0; arm < 2; arm++) {
        negated[arm].merge(other.negated[arm], TopRanks.Overflow.DISCARD);
      }
    }
  }

  static CompletableFuture<Pools> of(Context context) {
    Profile profile = context.rows().profile();
    long smallerArm = Math.min(profile.rows(true), profile.rows(false));
    int[] sizes =
        IntStream.concat(
                IntStream.of(1, 2, 5, 10, 20, 50, 100).filter(size -> size <= smallerArm),
                IntStream.of(context.settings().pool()))
            .distinct()
            .sorted()
            .toArray();
    Propensity propensity = context.propensity();
    int depth = sizes[sizes.length - 1];
    return context
        .rows()
        .fold(() -> new Thinnest(propensity, depth))
        .thenApply(
            thinnest ->
                new Pools(
                    sizes,
                    new double[][] {
                      at(sizes, thinnest.negated[0], profile.rows(false)),
                      at(sizes, thinnest.negated[1], profile.rows(true))
                    }));
  }

  private static double[] at(int[] sizes, TopRanks negated, long armRows) {
    return Arrays.stream(sizes)
        .mapToDouble(size -> -negated.cut(Math.min(size, armRows)).last().key())
        .toArray();
  }
}
