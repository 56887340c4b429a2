package io.tailtrim.learner.fold;

import io.tailtrim.learner.FeatureRows;
import io.tailtrim.learner.Loss;
import io.tailtrim.learner.StartingRows;
import io.tailtrim.learner.TrainingExamples;
import io.tailtrim.learner.network.NetworkTraining;
import io.tailtrim.learner.surface.Baseline;
import io.tailtrim.learner.surface.LevelEffects;
import io.tailtrim.learner.surface.Surface;
import io.tailtrim.learner.surface.SurfaceSearch;
import io.tailtrim.learner.tree.Boosting;
import io.tailtrim.linalg.Gather;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Fits the parts of one model in turn: the baseline, a network and the trees.
 *
 * @param pool the gathered rows, with only the covariates that the target's models read
 * @param shift what corrects the log-odds for the rates at which the arms were sampled
 * @param tableRows how many rows fit the full model
 */
record ModelFit(
    TrainingPlan plan,
    long[] armRows,
    DrawnRows pool,
    FeatureEncoding features,
    TrainingJob.Target target,
    double shift,
    int tableRows,
    long salt) {
  /**
   * The most rows that choose the products. More would be slow, and the trees mend what the search
   * misses.
   */
  private static final int SEARCH_ROWS = 16_000;

  /** The rows that fit a surface's coefficients, as a multiple of those that chose its products. */
  private static final int REFIT_MULTIPLE = 10;

  private static final int TREATMENT_DEPTH = 3;
  private static final int OUTCOME_DEPTH = 4;

  /**
   * A network needs this many rows to beat the other parts, and its cost grows with the features.
   */
  private static final int LEAST_NETWORK_ROWS = 15_000;

  private static final int MOST_NETWORK_FEATURES = 100;

  /** The share of the deviance that trees must gain beside a network, whose own error is larger. */
  private static final double LEAST_GAIN_BESIDE_NETWORK = 0.001;

  /**
   * What a quarter of so many rows cannot find is too faint to bias the estimate, so the full model
   * goes without the parts that did its quarter no good.
   */
  private static final int AMPLE_ROWS = 400_000;

  /**
   * A model, and what it found useless.
   *
   * @param xgboostVersion as in {@link Boosting.Grown}
   */
  record Fitted(BoostedModel model, String xgboostVersion, boolean networkFailed) {}

  /** Whether the full model builds on its quarter's. */
  boolean isLarge() {
    return tableRows >= LEAST_NETWORK_ROWS && plan.fixedTrees() == 0;
  }

  private boolean isAmple() {
    return isLarge() && tableRows >= AMPLE_ROWS;
  }

  Fitted quarter(TrainingSet set) {
    return fit(set.quarter(pool, salt), SEARCH_ROWS / 4, Optional.empty());
  }

  Fitted full(TrainingSet set, Optional<Fitted> quarter) {
    return fit(set, SEARCH_ROWS, quarter);
  }

  private Fitted fit(TrainingSet set, int searchRows, Optional<Fitted> quarter) {
    int[] rows = set.all();
    int fitting = set.fitting().length;
    FeatureRows inputs = features.encode(pool.numbers, pool.codes, pool.levels, rows);
    int[] arms = Arrays.stream(rows).map(row -> pool.arms[row]).toArray();
    double[] values =
        target.outcome()
            ? Gather.rows(pool.outcomes[target.index()], rows)
            : Arrays.stream(arms).mapToDouble(arm -> arm == 0 ? 0 : 1).toArray();
    Loss loss = target.loss();
    OutcomeScale standard = loss == Loss.SQUARED ? OutcomeScale.of(values) : OutcomeScale.NONE;
    double[] weights = pool.relativeWeights(rows);
    List<Baseline> logOdds =
        target.outcome() ? sketches(inputs, arms, weights, Math.min(fitting, searchRows)) : null;
    FeatureRows wider = BoostedModel.with(logOdds, inputs);
    int firstArm = wider.columns().length;
    TrainingExamples all =
        new TrainingExamples(
            target.outcome() ? wider.withArms(arms, plan.arms()) : wider,
            standard.applyTo(values),
            weights);
    TrainingExamples fit = all.part(0, fitting);
    TrainingExamples stop = all.part(fitting, rows.length);

    Optional<Fitted> guide = quarter.filter(any -> isAmple());
    // A surface that the quarter's network replaced is not worth a longer search.
    Optional<Surface> replaced =
        guide
            .map(Fitted::model)
            .filter(BoostedModel::ignoresSurface)
            .map(own -> own.baseline().surface());
    Surface found =
        replaced.orElseGet(
            () ->
                new SurfaceSearch(loss, fit.first(searchRows), firstArm)
                    .find(stop.first(searchRows)));
    List<LevelEffects> effects = features.levelEffects(target.outcome() ? plan.arms() : 1);
    // The shifts of many levels need all the rows that there are.
    int enough = (replaced.isPresent() ? 1 : REFIT_MULTIPLE) * searchRows;
    int refitRows = set.baselineRows(pool, effects.isEmpty() ? enough : rows.length);
    Baseline baseline = Baseline.fit(loss, all.first(refitRows), found, effects, firstArm);

    boolean triesNetwork =
        isLarge()
            && firstArm <= MOST_NETWORK_FEATURES
            && !found.isStraight(firstArm)
            && guide.filter(Fitted::networkFailed).isEmpty();
    Blend blend =
        triesNetwork
            ? Blend.fit(
                    new NetworkTraining.Task(
                        loss,
                        firstArm,
                        target.outcome()
                            ? NetworkTraining.Size.FOR_OUTCOME
                            : NetworkTraining.Size.FOR_TREATMENT,
                        salt,
                        quarter.map(own -> own.model().blend()).map(Blend::network)),
                    baseline,
                    fit,
                    stop)
                .orElse(null)
            : null;
    Boosting.Grown grown =
        guide
            .filter(own -> own.model().trees().isEmpty())
            .map(own -> new Boosting.Grown(own.model().trees(), own.xgboostVersion()))
            .orElseGet(() -> trees(baseline, blend, fit, stop));
    return new Fitted(
        new BoostedModel(
            standard.center() + shift, standard.scale(), baseline, grown.trees(), logOdds, blend),
        grown.xgboostVersion(),
        triesNetwork && blend == null);
  }

  private Boosting.Grown trees(
      Baseline baseline, Blend blend, TrainingExamples fitting, TrainingExamples stopping) {
    StartingRows fit =
        new StartingRows(fitting, BoostedModel.start(baseline, blend, fitting.inputs()));
    StartingRows stop =
        new StartingRows(stopping, BoostedModel.start(baseline, blend, stopping.inputs()));
    Boosting boosting =
        Boosting.suitedTo(
            target.loss(),
            fit.rows().size(),
            target.outcome() ? OUTCOME_DEPTH : TREATMENT_DEPTH,
            plan.fixedTrees(),
            salt);
    Boosting.Grown grown =
        plan.demanded() ? boosting.grow(fit, stop) : boosting.growIfAble(fit, stop);
    return isAmple()
        ? grown.ifClearlyBetter(target.loss(), stop, blend == null ? 0 : LEAST_GAIN_BESIDE_NETWORK)
        : grown;
  }

  /**
   * Sketches each arm's log-odds against all the others, on so many of the first rows. Where those
   * who would fare badly are the ones treated, the outcome follows these log-odds, and a model that
   * lacks them credits the treatment instead (Hahn, Murray and Carvalho, 2020).
   */
  private List<Baseline> sketches(FeatureRows inputs, int[] arms, double[] weights, int rows) {
    int features = inputs.columns().length;
    return IntStream.range(1, plan.arms())
        .filter(arm -> armRows[arm] > 0)
        .mapToObj(
            arm -> {
              TrainingExamples some =
                  new TrainingExamples(
                          inputs,
                          Arrays.stream(arms).mapToDouble(own -> own == arm ? 1 : 0).toArray(),
                          weights)
                      .first(rows);
              return Baseline.fit(
                  Loss.LOGISTIC,
                  some,
                  new SurfaceSearch(Loss.LOGISTIC, some, features).sketch(),
                  List.of(),
                  features);
            })
        .toList();
  }
}
