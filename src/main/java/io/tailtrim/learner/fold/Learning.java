package io.tailtrim.learner.fold;

import io.tailtrim.learner.Loss;
import io.tailtrim.result.LearnerFit;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Slice;
import io.tailtrim.study.Settings;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** All that was learned in one run. */
public final class Learning implements Serializable {
  private final TrainingPlan plan;
  private final List<SubgroupModels> subgroups;
  private final EffectFolds effects;

  /** Collects the finished jobs, which within each subgroup must be in the order of the plan. */
  public Learning(TrainingPlan plan, List<TrainingJob.Done> jobs) {
    this.plan = plan;
    Map<Integer, List<TrainingJob.Done>> bySubgroup =
        jobs.stream().collect(Collectors.groupingBy(done -> done.job().subgroup()));
    subgroups =
        IntStream.range(0, plan.subgroups().size())
            .mapToObj(
                g ->
                    new SubgroupModels(
                        plan.subgroups().get(g), bySubgroup.getOrDefault(g, List.of())))
            .toList();
    effects = new EffectFolds(plan, subgroups, List.of());
  }

  private Learning(Learning earlier, List<EffectJob.Done> jobs) {
    plan = earlier.plan;
    subgroups = earlier.subgroups;
    effects = new EffectFolds(plan, subgroups, jobs);
  }

  /** The models of the effect, which are trained after the others. */
  public EffectFolds effects() {
    return effects;
  }

  /** The same with these finished models of the effect. */
  public Learning withEffects(List<EffectJob.Done> jobs) {
    return new Learning(this, jobs);
  }

  /** The layout of blocks to which {@link #predict}'s columns were appended. */
  public Layout layout(Layout before) {
    return effects.appendTo(LearnedColumns.appendTo(before, plan.separateSplits()));
  }

  /**
   * Predicts each row by the models that did not see it. A prediction is 0 where its model was
   * refused.
   */
  public double[][] predict(DrawnBlock drawn) {
    LearnedColumns columns = new LearnedColumns(plan, drawn.block().size());
    DrawnRows all = drawn.rows();
    drawn
        .rowsBySubgroup()
        .forEach((subgroup, rows) -> subgroups.get(subgroup).predict(plan, all, rows, columns));
    return Stream.concat(Stream.of(columns.inOrder()), effects.predict(drawn))
        .toArray(double[][]::new);
  }

  /** Why an outcome could not be cross-fitted in a subgroup, or null if it was. */
  public String refusal(Slice slice) {
    return subgroups.stream()
        .filter(models -> Objects.equals(models.subgroup().name(), slice.group()))
        .map(models -> models.refusal(slice.outcome()))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  public LearnerFit fit(String subgroup) {
    List<TrainingJob.Done> jobs = subgroups.get(plan.subgroup(subgroup)).jobs();
    String versions =
        jobs.stream()
            .map(TrainingJob.Done::xgboostVersion)
            .filter(Objects::nonNull)
            .distinct()
            .sorted()
            .collect(Collectors.joining(", "));
    return new LearnerFit(
        Settings.Learner.BOOSTED.label(),
        plan.subgroups().get(plan.subgroup(subgroup)).folds(),
        plan.seed(),
        jobs.stream().mapToLong(TrainingJob.Done::rows).max().orElse(0),
        jobs.stream().anyMatch(TrainingJob.Done::bounded),
        plan.fixedTrees() > 0 ? plan.fixedTrees() : null,
        versions.isEmpty() ? null : versions);
  }

  /** The predictor for new rows of a subgroup, which must not have been refused. */
  public LogOddsPredictor predictor(String subgroup) {
    SubgroupModels models = subgroups.get(plan.subgroup(subgroup));
    return new LogOddsPredictor(
        Arrays.stream(plan.columns(false, false)).mapToObj(plan.layout().numbers()::get).toList(),
        Arrays.stream(plan.columns(true, false)).mapToObj(plan.layout().categories()::get).toList(),
        models.features(false),
        IntStream.range(1, plan.arms())
            .mapToObj(arm -> new TrainingJob.Target(false, arm, Loss.LOGISTIC))
            .map(
                target ->
                    models.jobs().stream()
                        .filter(done -> done.job().target().equals(target))
                        .map(TrainingJob.Done::full)
                        .toList())
            .toList());
  }
}
