package io.tailtrim.learner.effect;

import io.tailtrim.learner.FeatureRows;
import io.tailtrim.learner.Loss;
import io.tailtrim.learner.StartingRows;
import io.tailtrim.learner.TrainingExamples;
import io.tailtrim.learner.surface.Baseline;
import io.tailtrim.learner.surface.LevelEffects;
import io.tailtrim.learner.surface.Surface;
import io.tailtrim.learner.surface.SurfaceSearch;
import io.tailtrim.learner.tree.BoostedTrees;
import io.tailtrim.learner.tree.Boosting;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * The R-learner of Nie and Wager (2021). With p the chance of treatment and m the mean outcome, it
 * fits (Y - m) / (D - p) with the weights (D - p)². Nothing in that target follows the covariates
 * but the effect, so the search spends its terms on the effect alone.
 *
 * @param outcomes the rows of the control and of one arm, with their standardised outcomes
 * @param treated D, which is 1 in the arm's rows and 0 in the control's
 * @param chances p
 * @param means m, standardised as the outcomes are
 * @param fitting how many of the first rows fit the model; the others say when to stop
 */
public record RLearner(
    TrainingExamples outcomes, double[] treated, double[] chances, double[] means, int fitting) {

  private static final Loss LOSS = Loss.PRECISION_WEIGHTED;

  /** An effect is far fainter than an outcome, so its search takes more rows. */
  private static final int SEARCH_ROWS = 100_000;

  private static final int PROGNOSIS_ROWS = 32_000;
  private static final int DEPTH = 3;

  /** The least size of D - p, which keeps the target finite. */
  private static final double LEAST_SURPRISE = 1e-6;

  /**
   * Fits the model, without trees where XGBoost does not load.
   *
   * @param levels blank shifts for the levels of large categories
   * @param scale the outcome's standard deviation
   */
  public EffectModel fit(List<LevelEffects> levels, double scale, long seed) {
    List<Baseline> prognoses = List.of(prognosis(0), prognosis(1));
    TrainingExamples all = residuals(EffectModel.with(prognoses, outcomes.inputs()));
    TrainingExamples fit = all.part(0, fitting);
    TrainingExamples stop = all.part(fitting, all.size());
    Surface found =
        new SurfaceSearch(LOSS, fit.first(SEARCH_ROWS), all.inputs().columns().length)
            .find(stop.first(SEARCH_ROWS));
    Baseline baseline = Baseline.fit(LOSS, all, found, levels, outcomes.inputs().columns().length);
    DoubleSummaryStatistics range = Arrays.stream(outcomes.target()).summaryStatistics();
    return new EffectModel(
        prognoses,
        baseline,
        trees(baseline, fit, stop, seed),
        scale,
        scale * (range.getMax() - range.getMin()));
  }

  /**
   * A linear index of one arm's outcome. An effect often follows how a row would fare anyway, and a
   * curve in such an index costs far fewer terms than the same curve in all its covariates.
   */
  private Baseline prognosis(int arm) {
    TrainingExamples some = outcomes.first(PROGNOSIS_ROWS);
    double[] weights = new double[some.size()];
    Arrays.setAll(weights, i -> treated[i] == arm ? some.weights()[i] : 0);
    TrainingExamples own = new TrainingExamples(some.inputs(), some.target(), weights);
    TrainingExamples rows = own.totalWeight() > 0 ? own : some;
    return new Baseline(
        new SurfaceSearch(LOSS, rows, rows.inputs().columns().length).straight(), List.of());
  }

  private TrainingExamples residuals(FeatureRows inputs) {
    Loss.Working left = Loss.SQUARED.working(outcomes, means);
    double[] target = new double[treated.length];
    double[] weights = new double[treated.length];
    for (int i = 0; i < target.length; i++) {
      double surprise =
          treated[i] - Math.max(LEAST_SURPRISE, Math.min(1 - LEAST_SURPRISE, chances[i]));
      target[i] = (float) (left.residuals()[i] / surprise);
      weights[i] = left.weights()[i] * surprise * surprise;
    }
    double mean = Arrays.stream(weights).average().orElseThrow();
    Arrays.setAll(weights, i -> Math.max(Float.MIN_NORMAL, (float) (weights[i] / mean)));
    return new TrainingExamples(inputs, target, weights);
  }

  /** No trees, unless they clearly improve on the baseline. */
  private static BoostedTrees trees(
      Baseline baseline, TrainingExamples fit, TrainingExamples stop, long seed) {
    StartingRows stopping = new StartingRows(stop, baseline.margins(stop.inputs()));
    return Boosting.suitedTo(LOSS, fit.size(), DEPTH, 0, seed)
        .growIfAble(new StartingRows(fit, baseline.margins(fit.inputs())), stopping)
        .ifClearlyBetter(LOSS, stopping, 0)
        .trees();
  }
}
