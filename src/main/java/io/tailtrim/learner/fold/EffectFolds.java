package io.tailtrim.learner.fold;

import io.tailtrim.learner.FeatureRows;
import io.tailtrim.linalg.Hashing;
import io.tailtrim.result.Listing;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.PredictionColumns.Effect;
import io.tailtrim.sample.PredictionColumns.EffectKey;
import io.tailtrim.sample.Slice;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A run's models of the effect: which to train, and the columns that they add to the blocks. */
public final class EffectFolds implements Serializable {

  /** An effect's columns are its prediction, the same less its fold's mean, and then its ranks. */
  private static final int FIRST_RANK = 2;

  private final TrainingPlan plan;
  private final List<SubgroupModels> subgroups;
  private final Map<Integer, List<EffectJob.Done>> bySubgroup;

  EffectFolds(TrainingPlan plan, List<SubgroupModels> subgroups, List<EffectJob.Done> jobs) {
    this.plan = plan;
    this.subgroups = subgroups;
    bySubgroup = jobs.stream().collect(Collectors.groupingBy(done -> done.job().subgroup()));
  }

  /** One subgroup's jobs, for the outcomes whose other models could be trained. */
  public List<EffectJob> jobs(int subgroup) {
    List<EffectJob> jobs = new ArrayList<>();
    SubgroupModels models = subgroups.get(subgroup);
    for (TrainingJob job : plan.effects() ? plan.jobs(subgroup) : List.<TrainingJob>of()) {
      int outcome = job.target().index();
      if (job.target().outcome() && models.refusal(outcome) == null) {
        IntStream.range(1, plan.arms())
            .filter(arm -> models.subgroup().armRows()[arm] > 0)
            .forEach(
                arm -> jobs.add(new EffectJob(subgroup, outcome, arm, job.split(), job.fold())));
      }
    }
    return jobs;
  }

  /** Carries out a job on its subgroup's gathered rows. */
  public EffectJob.Done train(EffectJob job, DrawnRows pool) {
    return new EffectTrainer(plan, subgroups.get(job.subgroup()), pool, job).train();
  }

  private int width() {
    return FIRST_RANK + Math.max(1, plan.separateSplits());
  }

  private int offset(int outcome, int arm) {
    return (outcome * (plan.arms() - 1) + arm - 1) * width();
  }

  private int columnCount() {
    return plan.effects() ? offset(plan.layout().outcomes().size(), 1) : 0;
  }

  /** The layout of blocks that have the columns of {@link #predict} after their own. */
  Layout appendTo(Layout layout) {
    if (!plan.effects()) {
      return layout.withEffects(Map.of());
    }
    Map<EffectKey, Effect> effects = new LinkedHashMap<>();
    for (int g = 0; g < subgroups.size(); g++) {
      SubgroupPlan group = subgroups.get(g).subgroup();
      for (int outcome = 0; outcome < layout.outcomes().size(); outcome++) {
        for (int arm = 1; arm < plan.arms(); arm++) {
          int first = layout.numbers().size() + offset(outcome, arm);
          effects.put(
              new EffectKey(new Slice(group.name(), outcome), layout.arms().keys().get(arm)),
              new Effect(
                  first,
                  first + 1,
                  IntStream.range(0, group.splits()).mapToObj(s -> first + FIRST_RANK + s).toList(),
                  reliance(done(g, outcome, arm)),
                  notes(subgroups.get(g).jobs()),
                  subgroups.get(g).refusal(outcome)));
        }
      }
    }
    Stream<String> names = IntStream.range(0, columnCount()).mapToObj(j -> "learned effect " + j);
    return layout
        .withColumns(Stream.concat(layout.numbers().stream(), names).toList(), layout.categories())
        .withEffects(effects);
  }

  private List<EffectJob.Done> done(int subgroup, int outcome, int arm) {
    return bySubgroup.getOrDefault(subgroup, List.of()).stream()
        .filter(done -> done.job().outcome() == outcome && done.job().arm() == arm)
        .toList();
  }

  private List<String> notes(List<TrainingJob.Done> jobs) {
    List<String> notes = new ArrayList<>();
    if (jobs.stream().anyMatch(TrainingJob.Done::bounded)) {
      notes.add(
          "Each model was trained on at most %s, as --learner-rows says."
              .formatted(Listing.rows(plan.rowBound())));
    }
    if (jobs.stream().allMatch(done -> done.xgboostVersion() == null)) {
      notes.add(
          "XGBoost's native library did not load, so the effects were learned without trees.");
    }
    return notes;
  }

  private static Map<String, Double> reliance(List<EffectJob.Done> jobs) {
    Map<String, Double> sums = new LinkedHashMap<>();
    jobs.forEach(done -> done.reliance().forEach((name, v) -> sums.merge(name, v, Double::sum)));
    return sums;
  }

  /** Predicts each row by the models that left out its fold, and averages the splits. */
  Stream<double[]> predict(DrawnBlock drawn) {
    double[][] columns = new double[columnCount()][drawn.block().size()];
    if (!bySubgroup.isEmpty()) {
      DrawnRows all = plan.narrow(drawn.rows(), true);
      drawn
          .rowsBySubgroup()
          .forEach(
              (subgroup, rows) ->
                  bySubgroup
                      .getOrDefault(subgroup, List.of())
                      .forEach(done -> predict(done, all, rows, columns)));
    }
    return Stream.of(columns);
  }

  private void predict(EffectJob.Done done, DrawnRows all, int[] ofSubgroup, double[][] columns) {
    EffectJob job = done.job();
    SubgroupModels models = subgroups.get(job.subgroup());
    int[] rows =
        SubgroupModels.inFold(all, ofSubgroup, job.split(), job.fold(), models.subgroup().folds());
    FeatureRows inputs = models.features(true).encode(all.numbers, all.codes, all.levels, rows);
    double[] effects = done.model().effects(inputs);
    int first = offset(job.outcome(), job.arm());
    int splits = models.subgroup().splits();
    for (int i = 0; i < rows.length; i++) {
      double luck = (Hashing.mix(all.draws[rows[i]] + 1 + job.split()) >>> 11) * 0x1p-53;
      columns[first][rows[i]] += effects[i] / splits;
      columns[first + 1][rows[i]] += (effects[i] - done.ranks().mean()) / splits;
      columns[first + FIRST_RANK + job.split()][rows[i]] = done.ranks().rank(effects[i], luck);
    }
  }

  /** The predictor of an arm's effect on the first outcome, for new rows of the only subgroup. */
  public EffectPredictor predictor(int arm) {
    Layout layout = plan.layout();
    return new EffectPredictor(
        Arrays.stream(plan.columns(false, true)).mapToObj(layout.numbers()::get).toList(),
        Arrays.stream(plan.columns(true, true)).mapToObj(layout.categories()::get).toList(),
        subgroups.get(0).features(true),
        done(0, 0, arm).stream().map(EffectJob.Done::model).toList());
  }
}
