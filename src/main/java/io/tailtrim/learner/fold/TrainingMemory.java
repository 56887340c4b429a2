package io.tailtrim.learner.fold;

import io.tailtrim.DataException;
import io.tailtrim.sample.Census;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Profile;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * The heap that training needs in one JVM, worked out from the sizes of its largest arrays. It is
 * kept on the low side, so as not to refuse a run that would finish.
 *
 * @param heap the JVM's limit, in bytes
 * @param cached the bytes that Spark's cache already holds there
 * @param tasks how many tasks run there at once
 */
public record TrainingMemory(long heap, long cached, int tasks) {
  /** About what an idle Spark holds. */
  private static final double SPARK_BYTES = 100e6;

  /** Spark may move cached data to the disk, so no more than this share of the heap counts. */
  private static final double CACHE_SHARE = 0.4;

  /** Advice leaves the rest of the heap for the garbage collector and for smaller arrays. */
  private static final double ADVISED_SHARE = 0.7;

  /** A gathered row's arm, weight and two random draws. */
  private static final int BYTES_PER_ROW = Integer.BYTES + Double.BYTES + 2 * Long.BYTES;

  private static final int LEAST_LEARNER_ROWS = 100;

  /** Refuses a plan that does not fit, and says how many rows would. */
  public void check(TrainingPlan plan, Census census) {
    double needed = bytes(plan, census, plan.rowBound());
    if (needed <= heap) {
      return;
    }
    long rows = Math.min(plan.rowBound(), census.rows());
    while (rows >= LEAST_LEARNER_ROWS && bytes(plan, census, rows) > ADVISED_SHARE * heap) {
      long unit = (long) Math.pow(10, Long.toString(rows - 1).length() - 1);
      rows = (rows - 1) / unit * unit;
    }
    throw new DataException(
        String.format(
            Locale.ROOT,
            "Training the boosted learner needs at least %.1f GB of heap with %d %s at once, and"
                + " the heap is %.1f GB. %s, or raise TAILTRIM_HEAP (on a cluster,"
                + " spark.executor.memory) to %.0fg.",
            needed / 1e9,
            tasks,
            tasks == 1 ? "task" : "tasks",
            heap / 1e9,
            rows >= LEAST_LEARNER_ROWS
                ? "Train each model on fewer rows with --learner-rows " + rows
                : "No value of --learner-rows is small enough: name fewer covariates",
            Math.ceil(needed / ADVISED_SHARE / 1e9)));
  }

  /** The greater need of the two steps: gathering the training rows, and training on them. */
  private double bytes(TrainingPlan plan, Census census, long rowBound) {
    List<SubgroupPlan> trained =
        plan.subgroups().stream().filter(group -> !group.targets().isEmpty()).toList();
    // While a subgroup's rows are put in order, they are held twice.
    double gathering =
        trained.stream()
            .map(group -> 2 * poolBytes(plan, group, rowBound))
            .sorted(Comparator.reverseOrder())
            .limit(tasks)
            .mapToDouble(Double::doubleValue)
            .sum();
    double training =
        trained.stream()
            .mapToDouble(
                group ->
                    poolBytes(plan, group, rowBound)
                        + Math.min(tasks, group.splits() * group.folds())
                            * modelBytes(plan, group, census.profile(group.name()), rowBound))
            .max()
            .orElse(0);
    return SPARK_BYTES
        + Math.min((double) cached, CACHE_SHARE * heap)
        + Math.max(gathering, training);
  }

  private static double poolBytes(TrainingPlan plan, SubgroupPlan group, long rowBound) {
    double[] rates = ArmQuota.rates(group.armRows(), rowBound, group.folds());
    double rows =
        IntStream.range(0, rates.length).mapToDouble(a -> rates[a] * group.armRows()[a]).sum();
    int doubles = plan.columns(false).length + plan.layout().outcomes().size();
    return rows
        * (BYTES_PER_ROW + Double.BYTES * doubles + Short.BYTES * plan.columns(true).length);
  }

  /** A model holds its features as floats twice: by column, and by row for XGBoost. */
  private static double modelBytes(
      TrainingPlan plan, SubgroupPlan group, Profile profile, long rowBound) {
    double outsideAFold = Arrays.stream(group.armRows()).sum() * (1 - 1.0 / group.folds());
    int features =
        Math.max(
            features(plan.covariates(false), profile), features(plan.covariates(true), profile));
    return Math.min(outsideAFold, (double) rowBound) * 2 * Float.BYTES * features;
  }

  private static int features(List<Layout.Variable> covariates, Profile profile) {
    return covariates.stream()
        .mapToInt(
            v ->
                v.categorical()
                    ? FeatureEncoding.indicatorCount(profile.levels(v.column()).size())
                    : 1)
        .sum();
  }
}
