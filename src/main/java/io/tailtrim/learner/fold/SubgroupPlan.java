package io.tailtrim.learner.fold;

import io.tailtrim.learner.Loss;
import io.tailtrim.sample.Census;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.PredictionColumns;
import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Slice;
import io.tailtrim.study.ColumnOptions;
import io.tailtrim.study.LearnerOptions;
import io.tailtrim.study.Settings;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One subgroup's share of the plan.
 *
 * @param name null without subgroups
 * @param splits how many random splits into folds are averaged
 * @param quarters whether an estimate uses these models, and so needs them on a quarter of the rows
 *     too
 * @param refusals for each outcome, why it cannot be cross-fitted, or null
 */
record SubgroupPlan(
    String name,
    long[] armRows,
    int folds,
    int splits,
    List<TrainingJob.Target> targets,
    boolean quarters,
    String[] refusals,
    NeutralCodes codes)
    implements Serializable {
  private static final int LEAST_ARM_ROWS = 10;

  static SubgroupPlan of(
      String name,
      Layout layout,
      List<Layout.Variable> identifying,
      Census census,
      Settings settings,
      Function<Slice, PredictionColumns.Models> wanted) {
    boolean demanded = settings.get(LearnerOptions.LEARNER) == Settings.Learner.BOOSTED;
    boolean effects = settings.get(LearnerOptions.EFFECTS);
    boolean ofTreatment = false;
    boolean quarters = false;
    Profile profile = census.profile(name, layout.arms().keys());
    long[] armRows = IntStream.range(0, profile.arms()).mapToLong(profile::rows).toArray();
    int folds = folds(armRows, settings);
    String[] refusals = new String[layout.outcomes().size()];
    List<TrainingJob.Target> targets = new ArrayList<>();
    for (int j = 0; j < refusals.length; j++) {
      Slice slice = new Slice(name, j);
      refusals[j] =
          refusal(slice, layout, census, armRows, Math.max(LEAST_ARM_ROWS, folds), demanded);
      quarters |= wanted.apply(slice).any();
      ofTreatment |= refusals[j] == null && (effects || wanted.apply(slice).treatment());
      if (refusals[j] == null && (effects || wanted.apply(slice).outcome())) {
        targets.add(
            new TrainingJob.Target(
                true, j, census.outcome(slice).isBinary() ? Loss.LOGISTIC : Loss.SQUARED));
      }
    }
    for (int arm = 1; arm < armRows.length && ofTreatment; arm++) {
      if (armRows[arm] > 0) {
        targets.add(new TrainingJob.Target(false, arm, Loss.LOGISTIC));
      }
    }
    return new SubgroupPlan(
        name,
        armRows,
        folds,
        PredictionColumns.splitCount(profile.rows()),
        targets,
        quarters,
        refusals,
        NeutralCodes.of(identifying, layout.arms().keys(), profile));
  }

  /**
   * As few folds as leave every arm its full share of {@code --learner-rows}, since more would only
   * cost time. With clusters, more folds also show a model more clusters.
   */
  static int folds(long[] armRows, Settings settings) {
    int most = settings.get(LearnerOptions.FOLDS);
    if (settings.has(ColumnOptions.CLUSTER)) {
      return most;
    }
    long[] present = Arrays.stream(armRows).filter(rows -> rows > 0).toArray();
    long share = settings.get(LearnerOptions.LEARNER_ROWS) / Math.max(1, present.length);
    return IntStream.range(2, most)
        .filter(folds -> Arrays.stream(present).allMatch(rows -> rows - rows / folds >= share))
        .findFirst()
        .orElse(most);
  }

  SubgroupPlan refused(String reason) {
    return new SubgroupPlan(
        name,
        armRows,
        folds,
        splits,
        List.of(),
        quarters,
        Stream.of(refusals).map(own -> own == null ? reason : own).toArray(String[]::new),
        codes);
  }

  /**
   * Why an arm has too few rows to cross-fit, or null. With several arms, one that the subgroup
   * lacks altogether does not stop the others.
   */
  private static String refusal(
      Slice slice, Layout layout, Census census, long[] armRows, int least, boolean demanded) {
    boolean comparable = Arrays.stream(armRows).skip(1).anyMatch(rows -> rows > 0);
    for (int arm = 0; arm < armRows.length; arm++) {
      long seen = census.outcome(slice, layout.arms().keys().get(arm)).rows();
      if (seen < least && (arm == 0 || armRows[arm] > 0 || !comparable)) {
        return "The arm \""
            + layout.arms().labels().get(arm)
            + "\" has "
            + seen
            + (seen == 1 ? " row" : " rows")
            + (seen < armRows[arm] ? " with an outcome" : "")
            + ", too few to cross-fit: "
            + (demanded ? "--learner boosted" : "the learner")
            + " needs at least "
            + least
            + " in each arm."
            + (demanded
                ? " Use "
                    + (seen >= LEAST_ARM_ROWS ? "fewer --folds, or " : "")
                    + "--learner linear."
                : seen >= LEAST_ARM_ROWS ? " Use fewer --folds." : "");
      }
    }
    return null;
  }
}
