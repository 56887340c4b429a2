package io.tailtrim.learner.fold;

import io.tailtrim.learner.FeatureRows;
import io.tailtrim.learner.Loss;
import io.tailtrim.learner.TrainingExamples;
import io.tailtrim.learner.effect.EffectModel;
import io.tailtrim.learner.effect.FoldRanks;
import io.tailtrim.learner.effect.RLearner;
import io.tailtrim.linalg.Gather;
import io.tailtrim.linalg.Hashing;
import io.tailtrim.sample.Layout;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Carries out one job for a model of the effect. Its residuals come from the models that left out
 * the same fold, and not from the cross-fitted columns: those were predicted by models that saw the
 * fold, whose outcomes would then reach the model that they are to judge.
 */
record EffectTrainer(TrainingPlan plan, SubgroupModels models, DrawnRows pool, EffectJob job) {

  private static final int ROWS_FOR_RELIANCE = 1_000;

  EffectJob.Done train() {
    IntPredicate inFold =
        row ->
            DrawnBlock.fold(pool.units[row], job.split(), models.subgroup().folds()) == job.fold();
    EffectModel model =
        fit(
            Arrays.stream(those(inFold.negate().and(this::isCompared)))
                .limit(plan.rowBound())
                .toArray());
    int[] heldOut = those(inFold);
    return new EffectJob.Done(
        job,
        model,
        FoldRanks.of(model.effects(encode(pool, true, heldOut)), populationWeights(heldOut)),
        reliance(model, pool.only(Arrays.stream(heldOut).limit(ROWS_FOR_RELIANCE).toArray())));
  }

  private int[] those(IntPredicate test) {
    return IntStream.range(0, pool.size()).filter(test).toArray();
  }

  private boolean isCompared(int row) {
    return (pool.arms[row] == 0 || pool.arms[row] == job.arm())
        && !Double.isNaN(pool.outcomes[job.outcome()][row]);
  }

  private FeatureRows encode(DrawnRows from, boolean ofOutcome, int[] rows) {
    DrawnRows own = plan.narrow(from, ofOutcome);
    return models.features(ofOutcome).encode(own.numbers, own.codes, own.levels, rows);
  }

  private EffectModel fit(int[] allowed) {
    long salt =
        Hashing.mix(
            Hashing.combine(
                plan.seed(), (long) job.split() * models.subgroup().folds() + job.fold()));
    TrainingSet set = TrainingSet.of(pool, allowed, salt);
    int[] rows = set.all();
    double[] chances = chances(rows);
    FeatureRows inputs = encode(pool, true, rows);
    TrainingJob.Done ofOutcome = sameFold(true, job.outcome());
    double[][] byArm = models.outcomes(ofOutcome.job().target(), ofOutcome.full(), inputs);
    double[] means = byArm[0];
    double[] underArm = byArm[job.arm()];
    Arrays.setAll(means, i -> means[i] + chances[i] * (underArm[i] - means[i]));
    double[] values = Gather.rows(pool.outcomes[job.outcome()], rows);
    OutcomeScale standard = OutcomeScale.of(values);
    return new RLearner(
            new TrainingExamples(inputs, standard.applyTo(values), pool.relativeWeights(rows)),
            Arrays.stream(rows).mapToDouble(row -> pool.arms[row] == 0 ? 0 : 1).toArray(),
            chances,
            standard.applyTo(means),
            // Rows that are all in one cluster have none to spare for stopping.
            set.fitting().length > 0 ? set.fitting().length : rows.length / 2)
        .fit(models.features(true).levelEffects(1), standard.scale(), salt);
  }

  /** The chance of the arm against the control among the gathered rows. */
  private double[] chances(int[] rows) {
    BoostedModel model = sameFold(false, job.arm()).full();
    // The center corrects for sampling the arms at different rates, as these rows were sampled.
    return Arrays.stream(model.margins(encode(pool, false, rows)))
        .map(logOdds -> Loss.probability(logOdds - model.center()))
        .toArray();
  }

  private TrainingJob.Done sameFold(boolean ofOutcome, int index) {
    return models.trained(job.split(), job.fold(), ofOutcome).stream()
        .filter(done -> done.job().target().index() == index)
        .findFirst()
        .orElseThrow();
  }

  /** The sampling weights, with each arm brought back to its size before the rows were gathered. */
  private double[] populationWeights(int[] rows) {
    double[] rates =
        ArmQuota.rates(models.subgroup().armRows(), plan.rowBound(), models.subgroup().folds());
    double[] weights = pool.relativeWeights(rows);
    Arrays.setAll(weights, i -> weights[i] / rates[pool.arms[rows[i]]]);
    return weights;
  }

  /** The columns of one spline are shuffled together, and count as their covariate. */
  private Map<String, Double> reliance(EffectModel model, DrawnRows some) {
    Map<String, Double> reliance = new LinkedHashMap<>();
    if (some.size() == 0 || model.scale() == 0) {
      return reliance;
    }
    int[] rows = IntStream.range(0, some.size()).toArray();
    int[] next = Arrays.stream(rows).map(i -> (i + 1) % rows.length).toArray();
    DrawnRows moved = some.only(next);
    double[] before = model.effects(encode(some, true, rows));
    List<String> ofNumbers = subjects(false);
    List<String> ofCategories = subjects(true);
    for (Layout.Variable variable : plan.covariates(true)) {
      reliance.computeIfAbsent(
          subject(variable),
          name -> {
            DrawnRows mixed =
                new DrawnRows(
                    swapped(some.numbers, moved.numbers, j -> ofNumbers.get(j).equals(name)),
                    swapped(some.codes, moved.codes, c -> ofCategories.get(c).equals(name)),
                    some.levels,
                    some.arms,
                    some.outcomes,
                    some.weights,
                    some.draws,
                    some.units);
            double[] after = model.effects(encode(mixed, true, rows));
            return Arrays.stream(rows)
                .mapToDouble(i -> (after[i] - before[i]) / model.scale())
                .map(change -> change * change)
                .average()
                .orElseThrow();
          });
    }
    return reliance;
  }

  private static <T> T[] swapped(T[] columns, T[] others, IntPredicate which) {
    T[] mixed = columns.clone();
    Arrays.setAll(mixed, j -> which.test(j) ? others[j] : columns[j]);
    return mixed;
  }

  private List<String> subjects(boolean categorical) {
    return Arrays.stream(plan.columns(categorical))
        .mapToObj(column -> subject(new Layout.Variable(categorical, column)))
        .toList();
  }

  private String subject(Layout.Variable variable) {
    return plan.layout().subject(plan.layout().name(variable));
  }
}
