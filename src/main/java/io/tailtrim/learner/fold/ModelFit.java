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
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Fits the parts of one model in turn: the baseline, a network and the trees.
 *
 * @param pool the gathered rows, with only the covariates that the target's models read
 * @param shift what corrects the log-odds for the rates at which the arms were sampled
 */
record ModelFit(
    TrainingPlan plan,
    long[] armRows,
    DrawnRows pool,
    FeatureEncoding features,
    TrainingJob.Target target,
    double shift,
    Amount amount,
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

  /** A network's cost grows with the features. */
  private static final int MOST_NETWORK_FEATURES = 100;

  /** How much there is to learn from. */
  enum Amount {
    /** Too little for a network to beat the other parts. */
    SMALL,

    /** Enough for a network, which starts from the quarter's. */
    LARGE,

    /** So much that the full model goes without the parts that did its quarter no good. */
    AMPLE;

    private static final int LARGE_ROWS = 15_000;
    private static final int AMPLE_ROWS = 400_000;
    private static final int AMPLE_ROWS_IN_ARM = 100_000;

    /**
     * @param rows how many fit the full model
     * @param independent how many of them the smallest arm has; 0 if they are in clusters
     */
    static Amount of(int rows, long independent) {
      return rows < LARGE_ROWS
          ? SMALL
          : rows < AMPLE_ROWS || independent < AMPLE_ROWS_IN_ARM ? LARGE : AMPLE;
    }
  }

  /**
   * A model, and what it found useless.
   *
   * @param xgboostVersion as in {@link Boosting.Grown}
   */
  record Fitted(BoostedModel model, String xgboostVersion, boolean networkFailed) {}

  /**
   * One model's rows, as it reads them.
   *
   * @param fitting how many of the first rows fit the model; the others say when to stop
   * @param firstArm how many features there are before the indicators of the arms
   */
  private record Examples(
      TrainingExamples all,
      int fitting,
      int firstArm,
      OutcomeScale standard,
      List<Baseline> logOdds) {
    TrainingExamples fit() {
      return all.first(fitting);
    }

    TrainingExamples stop() {
      return all.part(fitting, all.size());
    }
  }

  Fitted quarter(TrainingSet set) {
    return fit(set.quarter(pool, salt), SEARCH_ROWS / 4, Optional.empty());
  }

  Fitted full(TrainingSet set, Optional<Fitted> quarter) {
    return fit(set, SEARCH_ROWS, quarter);
  }

  private Fitted fit(TrainingSet set, int searchRows, Optional<Fitted> quarter) {
    Examples rows = examples(set, searchRows);
    Optional<Fitted> guide = quarter.filter(any -> amount == Amount.AMPLE);
    // A surface that the quarter's network replaced is not worth a longer search.
    Optional<Surface> replaced =
        guide
            .map(Fitted::model)
            .filter(BoostedModel::ignoresSurface)
            .map(own -> own.baseline().surface());
    SurfaceSearch search =
        new SurfaceSearch(
            target.loss(), rows.all().first(Math.min(rows.fitting(), searchRows)), rows.firstArm());
    Surface found = replaced.orElseGet(() -> search.find(rows.stop().first(searchRows)));
    Baseline baseline =
        baseline(set, rows, found, (replaced.isPresent() ? 1 : REFIT_MULTIPLE) * searchRows);
    boolean triesNetwork =
        amount != Amount.SMALL
            && rows.firstArm() <= MOST_NETWORK_FEATURES
            && !search.isStraight(found)
            && guide.filter(Fitted::networkFailed).isEmpty();
    Blend blend = triesNetwork ? blend(rows, baseline, quarter).orElse(null) : null;
    Boosting.Grown grown =
        guide
            .filter(own -> own.model().trees().isEmpty())
            .map(own -> new Boosting.Grown(own.model().trees(), own.xgboostVersion()))
            .orElseGet(() -> trees(rows, baseline, blend));
    return new Fitted(
        new BoostedModel(
            rows.standard().center() + shift,
            rows.standard().scale(),
            baseline,
            grown.trees(),
            rows.logOdds(),
            blend),
        grown.xgboostVersion(),
        triesNetwork && blend == null);
  }

  private Examples examples(TrainingSet set, int searchRows) {
    int[] rows = set.all();
    int fitting = set.fitting().length;
    FeatureRows inputs = features.encode(pool.numbers, pool.codes, pool.levels, rows);
    int[] arms = Arrays.stream(rows).map(row -> pool.arms[row]).toArray();
    double[] values =
        target.outcome()
            ? Gather.rows(pool.outcomes[target.index()], rows)
            : Arrays.stream(arms).mapToDouble(arm -> arm == 0 ? 0 : 1).toArray();
    OutcomeScale standard =
        target.loss() == Loss.SQUARED ? OutcomeScale.of(values) : OutcomeScale.NONE;
    double[] weights = pool.relativeWeights(rows);
    List<Baseline> logOdds =
        target.outcome() ? sketches(inputs, arms, weights, Math.min(fitting, searchRows)) : null;
    FeatureRows wider = BoostedModel.with(logOdds, inputs);
    return new Examples(
        new TrainingExamples(
            target.outcome() ? wider.withArms(arms, plan.arms()) : wider,
            standard.applyTo(values),
            weights),
        fitting,
        wider.columns().length,
        standard,
        logOdds);
  }

  private Baseline baseline(TrainingSet set, Examples rows, Surface found, int enough) {
    List<LevelEffects> effects = features.levelEffects(target.outcome() ? plan.arms() : 1);
    // The shifts of many levels need all the rows that there are.
    int refitRows = set.baselineRows(pool, effects.isEmpty() ? enough : rows.all().size());
    return Baseline.fit(
        target.loss(), rows.all().first(refitRows), found, effects, rows.firstArm());
  }

  private Optional<Blend> blend(Examples rows, Baseline baseline, Optional<Fitted> quarter) {
    NetworkTraining.Task task =
        new NetworkTraining.Task(
            target.loss(),
            rows.firstArm(),
            target.outcome()
                ? NetworkTraining.Size.FOR_OUTCOME
                : NetworkTraining.Size.FOR_TREATMENT,
            salt,
            quarter.map(own -> own.model().blend()).map(Blend::network));
    return Blend.fit(task, baseline, rows.fit(), rows.stop());
  }

  private Boosting.Grown trees(Examples rows, Baseline baseline, Blend blend) {
    Function<TrainingExamples, StartingRows> started =
        some -> new StartingRows(some, BoostedModel.start(baseline, blend, some.inputs()));
    StartingRows fit = started.apply(rows.fit());
    StartingRows stop = started.apply(rows.stop());
    Boosting boosting =
        Boosting.suitedTo(
            target.loss(),
            rows.fitting(),
            target.outcome() ? OUTCOME_DEPTH : TREATMENT_DEPTH,
            plan.fixedTrees(),
            salt);
    Boosting.Grown grown =
        plan.demanded() ? boosting.grow(fit, stop) : boosting.growIfAble(fit, stop);
    // A flaw of this share in both models at once would leave a bias of about one standard error.
    double slight = blend == null ? 0 : 1 / Math.sqrt((double) Arrays.stream(armRows).sum());
    return amount == Amount.AMPLE ? grown.ifClearlyBetter(target.loss(), stop, slight) : grown;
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
