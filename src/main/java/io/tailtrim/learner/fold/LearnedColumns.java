package io.tailtrim.learner.fold;

import io.tailtrim.sample.Layout;
import io.tailtrim.sample.PredictionColumns;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The columns that the learner adds to one block, and their names. */
record LearnedColumns(ModelColumns full, ModelColumns quarter, List<ModelColumns> splits) {

  /**
   * The columns from one set of models: those trained on all the rows, or those trained on a
   * quarter.
   *
   * @param logOdds a column for each arm but the control
   * @param predictions a column for each outcome and arm
   */
  record ModelColumns(double[][] logOdds, double[][][] predictions) {
    ModelColumns(Layout layout, int rows) {
      this(
          new double[layout.arms().size() - 1][rows],
          new double[layout.outcomes().size()][layout.arms().size()][rows]);
    }

    Stream<double[]> columns() {
      return Stream.concat(Stream.of(logOdds), Stream.of(predictions).flatMap(Stream::of));
    }
  }

  /** Columns of zeros, to which the predictions are added. */
  LearnedColumns(TrainingPlan plan, int rows) {
    this(
        new ModelColumns(plan.layout(), rows),
        new ModelColumns(plan.layout(), rows),
        Stream.generate(() -> new ModelColumns(plan.layout(), rows))
            .limit(plan.separateSplits())
            .toList());
  }

  /** The columns that a full model of this split adds to: the mean's, and the split's own. */
  List<ModelColumns> ofSplit(int split) {
    return splits.isEmpty() ? List.of(full) : List.of(full, splits.get(split));
  }

  double[][] inOrder() {
    return Stream.concat(Stream.of(full, quarter), splits.stream())
        .flatMap(ModelColumns::columns)
        .toArray(double[][]::new);
  }

  /** Turns the sums over the splits into their means. */
  void divide(int[] rows, int divisor) {
    for (double[] column : Stream.concat(full.columns(), quarter.columns()).toList()) {
      for (int row : rows) {
        column[row] /= divisor;
      }
    }
  }

  /**
   * The layout of blocks that have these columns after their own, in the order of {@link #inOrder}.
   */
  static Layout appendTo(Layout layout, int splits) {
    List<String> names = new ArrayList<>(layout.numbers());
    PredictionColumns learned =
        new PredictionColumns(
            name(layout, "", names),
            name(layout, " on a quarter", names),
            IntStream.rangeClosed(1, splits)
                .mapToObj(split -> name(layout, " in split " + split, names))
                .toList());
    return layout.withColumns(List.copyOf(names), layout.categories()).withLearned(learned);
  }

  private static PredictionColumns.Columns name(Layout layout, String suffix, List<String> names) {
    List<String> arms = layout.arms().labels();
    List<Integer> logOdds = new ArrayList<>();
    for (String arm : arms.subList(1, arms.size())) {
      logOdds.add(names.size());
      names.add("learned log-odds" + (arms.size() > 2 ? " of " + arm : "") + suffix);
    }
    List<List<Integer>> predictions = new ArrayList<>();
    for (String outcome : layout.outcomes()) {
      List<Integer> byArm = new ArrayList<>();
      for (String arm : arms) {
        byArm.add(names.size());
        names.add("learned " + outcome + " under " + arm + suffix);
      }
      predictions.add(byArm);
    }
    return new PredictionColumns.Columns(logOdds, predictions);
  }
}
