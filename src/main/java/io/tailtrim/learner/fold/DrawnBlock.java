package io.tailtrim.learner.fold;

import io.tailtrim.linalg.Hashing;
import io.tailtrim.sample.Block;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A block with the random numbers that decide its rows' folds. A unit is what stays together in a
 * fold: a cluster, or without clusters a row.
 *
 * @param draws for each row, a number that is uniform on the longs that are not negative
 * @param units for each row, the random number of its unit
 */
public record DrawnBlock(TrainingPlan plan, Block block, long[] draws, long[] units) {

  /** The fold that a unit is in, in one split. */
  static int fold(long unit, int split, int folds) {
    return Math.floorMod(Hashing.mix(Hashing.combine(unit, split)), folds);
  }

  /** The block's rows, by the position of their subgroup in the plan. */
  Map<Integer, int[]> rowsBySubgroup() {
    Map<String, IntStream.Builder> byName = new LinkedHashMap<>();
    for (Block.Run run : block.runs) {
      for (int i = run.from; i < run.to; i++) {
        byName.computeIfAbsent(run.group, name -> IntStream.builder()).add(i);
      }
    }
    Map<Integer, int[]> rows = new TreeMap<>();
    byName.forEach((name, builder) -> rows.put(plan.subgroup(name), builder.build().toArray()));
    return rows;
  }

  /** All the rows, which may share the block's arrays. */
  DrawnRows rows() {
    int[] arms = new int[block.size()];
    for (Block.Run run : block.runs) {
      Arrays.fill(arms, run.from, run.to, plan.layout().arms().keys().indexOf(run.arm));
    }
    return new DrawnRows(
            block.numbers(),
            block.codes,
            block.levels,
            arms,
            block.outcomes(),
            block.weights,
            draws,
            units)
        .withCovariates(plan.columns(false), plan.columns(true));
  }

  /** The rows that some model may be trained on, by the position of their subgroup in the plan. */
  public Map<Integer, DrawnRows> trainingRows() {
    DrawnRows all = rows();
    Map<Integer, DrawnRows> pieces = new TreeMap<>();
    rowsBySubgroup()
        .forEach(
            (subgroup, rows) -> {
              if (plan.subgroups().get(subgroup).targets().isEmpty()) {
                return;
              }
              double[] rates =
                  ArmQuota.rates(
                      plan.subgroups().get(subgroup).armRows(),
                      plan.rowBound(),
                      plan.subgroups().get(subgroup).folds());
              pieces.put(
                  subgroup,
                  all.only(
                      Arrays.stream(rows)
                          .filter(i -> (double) draws[i] <= rates[all.arms[i]] * 0x1p63)
                          .toArray()));
            });
    return pieces;
  }
}
