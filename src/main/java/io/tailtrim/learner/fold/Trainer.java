package io.tailtrim.learner.fold;

import io.tailtrim.linalg.Hashing;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Carries out one job on a subgroup's gathered rows. */
public final class Trainer {
  private final TrainingPlan plan;
  private final DrawnRows pool;
  private final TrainingJob job;
  private final TrainingJob.Target target;
  private final SubgroupPlan group;
  private final long[] armRows;
  private final FeatureEncoding features;
  private final long salt;

  public Trainer(TrainingPlan plan, DrawnRows pool, TrainingJob job) {
    this.plan = plan;
    this.pool = plan.narrow(pool, job.target().outcome());
    this.job = job;
    target = job.target();
    group = plan.subgroups().get(job.subgroup());
    armRows = group.armRows();
    features = FeatureEncoding.of(this.pool);
    salt =
        Hashing.mix(
            Hashing.combine(Hashing.combine(Hashing.mix(plan.seed()), job.split()), job.fold()));
  }

  public TrainingJob.Done train() {
    int[] outside =
        IntStream.range(0, pool.size())
            .filter(i -> DrawnBlock.fold(pool.units[i], job.split(), group.folds()) != job.fold())
            .toArray();
    int[] allowed = withinBound(outside);
    int[] rows = Arrays.stream(allowed).filter(this::hasTarget).toArray();
    String refusal = refusal(rows);
    if (refusal != null) {
      return new TrainingJob.Done(job, null, null, null, 0, false, null, refusal);
    }
    boolean bounded = allowed.length < outside.length || pool.size() < Arrays.stream(armRows).sum();
    double shift = bounded && !target.outcome() ? samplingShift(rows) : 0;
    TrainingSet set = TrainingSet.of(pool, rows, salt);
    ModelFit.Amount amount = amount(set.fitting());
    ModelFit models = new ModelFit(plan, armRows, pool, features, target, shift, amount, salt);
    Optional<ModelFit.Fitted> quarter =
        group.quarters() || amount != ModelFit.Amount.SMALL
            ? Optional.of(models.quarter(set))
            : Optional.empty();
    ModelFit.Fitted full = models.full(set, quarter);
    return new TrainingJob.Done(
        job,
        job.split() == 0 && job.fold() == 0 ? features : null,
        full.model(),
        quarter.filter(any -> group.quarters()).orElse(full).model(),
        rows.length,
        bounded,
        full.xgboostVersion(),
        null);
  }

  /** A benchmark that fixes the trees wants nothing else to vary. */
  private ModelFit.Amount amount(int[] fitting) {
    long smallest = Arrays.stream(countByArm(fitting)).filter(rows -> rows > 0).min().orElse(0);
    return plan.fixedTrees() > 0
        ? ModelFit.Amount.SMALL
        : ModelFit.Amount.of(fitting.length, plan.clustered() ? 0 : smallest);
  }

  private boolean hasTarget(int row) {
    return target.outcome()
        ? !Double.isNaN(pool.outcomes[target.index()][row])
        : concerns(pool.arms[row]);
  }

  private boolean concerns(int arm) {
    return target.outcome() ? armRows[arm] > 0 : arm == 0 || arm == target.index();
  }

  private long[] countByArm(int[] rows) {
    long[] counts = new long[armRows.length];
    for (int row : rows) {
      counts[pool.arms[row]]++;
    }
    return counts;
  }

  /** Thins each arm evenly to its quota, so that any stretch of the rows stays a fair sample. */
  private int[] withinBound(int[] rows) {
    long[] counts = countByArm(rows);
    long quota = ArmQuota.perArm(counts, plan.rowBound());
    long[] seen = new long[armRows.length];
    return Arrays.stream(rows)
        .filter(
            row -> {
              int arm = pool.arms[row];
              return quota >= counts[arm] || seen[arm]++ * quota % counts[arm] < quota;
            })
        .toArray();
  }

  /** The constant that corrects the log-odds for having sampled the two arms at different rates. */
  private double samplingShift(int[] rows) {
    long[] kept = countByArm(rows);
    return StrictMath.log(
        (double) armRows[target.index()] / kept[target.index()] * kept[0] / armRows[0]);
  }

  private String refusal(int[] rows) {
    long[] counts = countByArm(rows);
    for (int arm = 0; arm < counts.length; arm++) {
      if (concerns(arm) && counts[arm] == 0) {
        return "The arm \""
            + plan.layout().arms().labels().get(arm)
            + "\" has too few rows or clusters to cross-fit:"
            + " one fold holds all of them. "
            + moreFolds();
      }
    }
    return Arrays.stream(rows).allMatch(row -> pool.units[row] == pool.units[rows[0]])
        ? "There are too few clusters to cross-fit: one fold holds all of them but one. "
            + moreFolds()
        : null;
  }

  private String moreFolds() {
    return plan.demanded() ? "Use more --folds, or --learner linear." : "Use more --folds.";
  }
}
