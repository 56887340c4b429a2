package io.tailtrim.learner.fold;

import io.tailtrim.learner.Loss;
import io.tailtrim.sample.Census;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Slice;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One subgroup's share of the plan.
 *
 * @param name null without subgroups
 * @param splits how many random splits into folds are averaged
 * @param refusals for each outcome, why it cannot be cross-fitted, or null
 */
record SubgroupPlan(
    String name, long[] armRows, int splits, List<TrainingJob.Target> targets, String[] refusals)
    implements Serializable {
  private static final int LEAST_ARM_ROWS = 10;

  /** The luck of one split matters only in a small sample, where more splits cost little. */
  private static final int MOST_SPLITS = 3;

  /** The splits are as many as keep the rows times the splits within this number. */
  private static final long ROWS_OVER_SPLITS = 60_000;

  static SubgroupPlan of(String name, Layout layout, Census census, int folds) {
    Profile profile = census.profile(name, layout.arms().keys());
    long[] armRows = IntStream.range(0, profile.arms()).mapToLong(profile::rows).toArray();
    String[] refusals = new String[layout.outcomes().size()];
    List<TrainingJob.Target> targets = new ArrayList<>();
    for (int j = 0; j < refusals.length; j++) {
      Slice slice = new Slice(name, j);
      refusals[j] = refusal(slice, layout, census, armRows, Math.max(LEAST_ARM_ROWS, folds));
      if (refusals[j] == null) {
        targets.add(
            new TrainingJob.Target(
                true, j, census.outcome(slice).isBinary() ? Loss.LOGISTIC : Loss.SQUARED));
      }
    }
    for (int arm = 1; arm < armRows.length && !targets.isEmpty(); arm++) {
      if (armRows[arm] > 0) {
        targets.add(new TrainingJob.Target(false, arm, Loss.LOGISTIC));
      }
    }
    int splits =
        (int) Math.max(1, Math.min(MOST_SPLITS, ROWS_OVER_SPLITS / Math.max(1, profile.rows())));
    return new SubgroupPlan(name, armRows, splits, targets, refusals);
  }

  /**
   * Why an arm has too few rows to cross-fit, or null. With several arms, one that the subgroup
   * lacks altogether does not stop the others.
   */
  private static String refusal(
      Slice slice, Layout layout, Census census, long[] armRows, int least) {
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
            + ", too few to cross-fit: --learner boosted needs at least "
            + least
            + " in each arm. Use "
            + (seen >= LEAST_ARM_ROWS ? "fewer --folds, or " : "")
            + "--learner linear.";
      }
    }
    return null;
  }
}
