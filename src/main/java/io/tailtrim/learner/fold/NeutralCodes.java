package io.tailtrim.learner.fold;

import io.tailtrim.linalg.Hashing;
import io.tailtrim.linalg.Moments;
import io.tailtrim.sample.Block;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Profile;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Codes for one subgroup's arms and covariates that do not depend on what a level is called, or on
 * a number's unit and origin. Rows are drawn into folds by these, so that renaming a level or
 * rescaling a column leaves the folds as they were.
 *
 * @param arms by the arm's key
 * @param numbers by numeric column, its moments
 * @param levels by categorical column, and then by label
 */
record NeutralCodes(
    Map<String, Long> arms, Map<Integer, Moments> numbers, Map<Integer, Map<String, Long>> levels)
    implements Serializable {
  /**
   * A number's code is its place among this many steps of its range. The fraction keeps round
   * values off the edges of the steps.
   */
  private static final double STEPS = 0x1p32 + 0.381966;

  static NeutralCodes of(List<Layout.Variable> variables, List<String> arms, Profile profile) {
    Map<Integer, Moments> numbers = new HashMap<>();
    Map<Integer, Map<String, Long>> levels = new HashMap<>();
    for (Layout.Variable variable : variables) {
      int column = variable.column();
      if (variable.categorical()) {
        levels.put(
            column,
            byCounts(
                profile.levels(column),
                level ->
                    IntStream.range(0, arms.size())
                        .mapToLong(arm -> Hashing.mix(profile.rowsAt(column, level, arm)))
                        .sum()));
      } else {
        numbers.put(column, profile.number(column));
      }
    }
    return new NeutralCodes(
        byCounts(arms, arm -> profile.rows(arms.indexOf(arm))), numbers, levels);
  }

  /** A label is known by its counts of rows, and by its text only where another has the same. */
  private static Map<String, Long> byCounts(List<String> labels, ToLongFunction<String> counts) {
    Map<String, Long> codes = new HashMap<>();
    labels.stream()
        .collect(Collectors.groupingBy(counts::applyAsLong))
        .forEach(
            (count, alike) ->
                alike.forEach(
                    label -> codes.put(label, alike.size() == 1 ? count : RowKeys.hash(label))));
    return codes;
  }

  /** The hash of the arm and the covariates of each of a run's rows. */
  void hash(Block block, Block.Run run, List<Layout.Variable> variables, long[] hashes) {
    Arrays.fill(hashes, run.from, run.to, Hashing.mix(arms.getOrDefault(run.arm, 0L)));
    for (Layout.Variable variable : variables) {
      int column = variable.column();
      if (variable.categorical()) {
        long[] byCode =
            Arrays.stream(block.levels[column])
                .mapToLong(label -> levels.get(column).getOrDefault(label, 0L))
                .toArray();
        for (int i = run.from; i < run.to; i++) {
          hashes[i] = Hashing.mix(Hashing.combine(hashes[i], byCode[block.codes[column][i]]));
        }
      } else {
        addPlaces(block.numbers(column, run), numbers.get(column), hashes, run);
      }
    }
  }

  private static void addPlaces(double[] values, Moments all, long[] hashes, Block.Run run) {
    double least = all.min();
    double scale = all.varies() ? STEPS / (all.max() - least) : 0;
    for (int i = run.from; i < run.to; i++) {
      double value = values[i - run.from];
      long place = Double.isNaN(value) ? -1 : (long) ((value - least) * scale + 0.5);
      hashes[i] = Hashing.mix(Hashing.combine(hashes[i], place));
    }
  }
}
