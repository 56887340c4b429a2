package io.tailtrim.learner.fold;

import io.tailtrim.learner.repeat.Packet;
import io.tailtrim.learner.repeat.RepeatedKeys;
import io.tailtrim.linalg.Hashing;
import io.tailtrim.sample.Block;
import java.util.Arrays;

/**
 * Gives each row a random draw that depends on the seed and on the row's content, never on where
 * the row sits. Identical rows must get different draws, or on discrete data a whole cell would
 * fall into one fold. So they are numbered, and since they are identical the order of the numbers
 * cannot matter.
 *
 * <p>If no other row has the same arm and covariates, a row's draw depends on those alone. Its fold
 * then stays the same when an outcome is added or rescaled.
 */
public final class RowKeys {
  private final TrainingPlan plan;
  private final Block block;
  private final long[] byCovariates;
  private final long[] byEverything;

  public RowKeys(TrainingPlan plan, Block block) {
    this.plan = plan;
    this.block = block;
    byCovariates = new long[block.size()];
    for (Block.Run run : block.runs) {
      plan.subgroups()
          .get(plan.subgroup(run.group))
          .codes()
          .hash(block, run, plan.identifying(), byCovariates);
    }
    byEverything = byCovariates.clone();
    for (double[] outcome : block.outcomes()) {
      add(byEverything, outcome);
    }
    if (block.weights != null) {
      add(byEverything, block.weights);
    }
    if (block.clusters != null) {
      Arrays.setAll(byEverything, i -> Hashing.combine(byEverything[i], cluster(i)));
    }
  }

  /**
   * Adds a column to the hashes, with a full mix each time: small whole numbers differ only in
   * their top bits, which a cheap hash confuses.
   */
  private static void add(long[] hashes, double[] column) {
    for (int i = 0; i < hashes.length; i++) {
      hashes[i] = Hashing.mix(Hashing.combineNumber(hashes[i], column[i]));
    }
  }

  static long hash(String text) {
    return text == null ? 0 : Hashing.mix(text.chars().asLongStream().reduce(1, Hashing::combine));
  }

  private long cluster(int row) {
    return Hashing.combine(Hashing.mix(block.clusters[0][row]), block.clusters[1][row]);
  }

  /**
   * The key includes the subgroup, so that a subgroup gets the folds that it would get in a run by
   * itself.
   */
  private static long key(long content, long subgroup) {
    return Hashing.mix(content + subgroup) >>> 1;
  }

  /** What to send to the buckets of {@link RepeatedKeys}. */
  public Packet counted(int partition) {
    long[] keys = new long[2 * block.size()];
    for (Block.Run run : block.runs) {
      long subgroup = hash(run.group);
      for (int i = run.from; i < run.to; i++) {
        keys[2 * i] = key(byCovariates[i], subgroup);
        keys[2 * i + 1] = key(byEverything[i], subgroup);
      }
    }
    return RepeatedKeys.count(partition, keys);
  }

  /** Gives the rows their draws. All the blocks of a partition share its {@code repeats}. */
  public DrawnBlock draw(RepeatedKeys repeats) {
    long seed = Hashing.mix(plan.seed());
    long[] draws = new long[block.size()];
    for (Block.Run run : block.runs) {
      long subgroup = hash(run.group);
      for (int i = run.from; i < run.to; i++) {
        long identity =
            repeats.isRepeated(key(byCovariates[i], subgroup))
                ? Hashing.combine(byEverything[i], repeats.next(key(byEverything[i], subgroup)))
                : byCovariates[i];
        draws[i] = Hashing.mix(Hashing.combine(seed, identity)) >>> 1;
      }
    }
    long[] units = block.clusters == null ? draws : new long[draws.length];
    if (block.clusters != null) {
      Arrays.setAll(units, i -> Hashing.mix(Hashing.combine(seed, cluster(i))));
    }
    return new DrawnBlock(plan, block, draws, units);
  }
}
