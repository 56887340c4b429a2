package io.tailtrim.learner.fold;

import io.tailtrim.learner.FeatureRows;
import io.tailtrim.learner.Loss;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One subgroup's finished jobs, and what they predict for rows that they did not see. */
record SubgroupModels(SubgroupPlan subgroup, List<TrainingJob.Done> jobs) implements Serializable {

  /** Why an outcome has no models, or null. */
  String refusal(int outcome) {
    if (subgroup.refusals()[outcome] != null) {
      return subgroup.refusals()[outcome];
    }
    return jobs.stream()
        .filter(done -> !done.job().target().outcome() || done.job().target().index() == outcome)
        .map(TrainingJob.Done::refusal)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** The encoding that the outcomes' models use, or the treatment's; null if none was trained. */
  FeatureEncoding features(boolean ofOutcome) {
    return jobs.stream()
        .filter(done -> done.job().target().outcome() == ofOutcome)
        .map(TrainingJob.Done::features)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /**
   * Sets the learned columns at these rows. In each split a row is predicted by the models that
   * left out its fold, and the splits are averaged.
   */
  void predict(TrainingPlan plan, DrawnRows all, int[] rows, LearnedColumns into) {
    for (int split = 0; split < subgroup.splits() && !jobs.isEmpty(); split++) {
      for (int fold = 0; fold < subgroup.folds(); fold++) {
        int[] heldOut = inFold(all, rows, split, fold, subgroup.folds());
        for (boolean ofOutcome : new boolean[] {false, true}) {
          predictFold(
              trained(split, fold, ofOutcome),
              features(ofOutcome),
              plan.narrow(all, ofOutcome),
              heldOut,
              into);
        }
      }
    }
    into.divide(rows, subgroup.splits());
  }

  List<TrainingJob.Done> trained(int split, int fold, boolean ofOutcome) {
    return jobs.stream()
        .filter(done -> done.job().split() == split && done.job().fold() == fold)
        .filter(done -> done.job().target().outcome() == ofOutcome && done.refusal() == null)
        .toList();
  }

  private void predictFold(
      List<TrainingJob.Done> models,
      FeatureEncoding features,
      DrawnRows all,
      int[] rows,
      LearnedColumns into) {
    if (features == null || rows.length == 0) {
      return;
    }
    FeatureRows inputs = features.encode(all.numbers, all.codes, all.levels, rows);
    for (TrainingJob.Done done : models) {
      add(done.job().target(), done.full(), inputs, rows, into.ofSplit(done.job().split()));
      add(done.job().target(), done.quarter(), inputs, rows, List.of(into.quarter()));
    }
  }

  static int[] inFold(DrawnRows all, int[] rows, int split, int fold, int folds) {
    return Arrays.stream(rows)
        .filter(i -> DrawnBlock.fold(all.units[i], split, folds) == fold)
        .toArray();
  }

  private void add(
      TrainingJob.Target target,
      BoostedModel model,
      FeatureRows inputs,
      int[] rows,
      List<LearnedColumns.ModelColumns> into) {
    if (!target.outcome()) {
      scatter(model.margins(inputs), rows, into, own -> own.logOdds()[target.index() - 1]);
      return;
    }
    double[][] byArm = outcomes(target, model, inputs);
    for (int arm = 0; arm < byArm.length; arm++) {
      int given = arm;
      scatter(byArm[arm], rows, into, own -> own.predictions()[target.index()][given]);
    }
  }

  /** What an outcome's model predicts for these rows in each arm, on the outcome's own scale. */
  double[][] outcomes(TrainingJob.Target target, BoostedModel model, FeatureRows inputs) {
    long[] armRows = subgroup.armRows();
    int[] arms =
        IntStream.range(0, armRows.length).map(arm -> armRows[arm] > 0 ? arm : 0).toArray();
    return Stream.of(model.marginsUnder(arms, inputs))
        .map(
            margins ->
                target.loss() == Loss.LOGISTIC
                    ? Arrays.stream(margins).map(Loss::probability).toArray()
                    : margins)
        .toArray(double[][]::new);
  }

  private static void scatter(
      double[] values,
      int[] rows,
      List<LearnedColumns.ModelColumns> into,
      Function<LearnedColumns.ModelColumns, double[]> which) {
    for (double[] column : into.stream().map(which).toList()) {
      for (int i = 0; i < rows.length; i++) {
        column[rows[i]] += values[i];
      }
    }
  }
}
