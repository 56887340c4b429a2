package io.tailtrim.estimator;

import io.tailtrim.DataException;
import io.tailtrim.propensity.Propensity;
import io.tailtrim.propensity.Scores;
import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;
import java.io.Serializable;
import java.util.concurrent.CompletableFuture;

/** The difference of the arms' weighted means. Arrays hold the controls, then the treated. */
final class Hajek implements Summary<Hajek> {

  /** The outcome is measured from its mean, so that its origin cannot cost precision. */
  record Spec(Propensity propensity, Weighting weighting, int outcome, double center)
      implements Serializable {}

  private record MeanInfluence(Spec spec, double[] means, double[] meanWeights)
      implements Influence {
    @Override
    public double fill(Tile tile, double[] value, double[] slope) {
      Scores scores = tile.get(spec.propensity());
      int arm = tile.treated() ? 1 : 0;
      double[] y = tile.outcomes(spec.outcome(), spec.center());
      double factor = scores.sign() / meanWeights[arm];
      for (int i = 0; i < tile.size(); i++) {
        double residual = factor * (y[i] - means[arm]);
        value[i] = spec.weighting().weight(scores, i) * residual;
        slope[i] = spec.weighting().slope(scores, i) * residual;
      }
      return 0;
    }
  }

  private final transient Spec spec;
  private final double[] weights = new double[2];
  private final double[] totals = new double[2];
  private final long[] altered = new long[2];

  Hajek(Spec spec) {
    this.spec = spec;
  }

  static CompletableFuture<Answer> estimate(Context context, Weighting weighting) {
    Spec spec = new Spec(context.propensity(), weighting, context.outcome(), context.outcomeMean());
    return context
        .rows()
        .fold(() -> new Hajek(spec))
        .thenCompose(sums -> sums.answer(context, spec));
  }

  private CompletableFuture<Answer> answer(Context context, Spec used) {
    Profile profile = context.rows().profile();
    boolean drops = used.weighting() instanceof Weighting.Cutoff;
    if (drops && Math.min(profile.rows(false) - altered[0], profile.rows(true) - altered[1]) < 2) {
      throw new DataException("Fewer than 2 rows of one arm lie within --cutoff.");
    }
    if (weights[0] == 0 || weights[1] == 0) {
      throw new DataException("Every row of one arm has weight 0.");
    }
    double[] means = {totals[0] / weights[0], totals[1] / weights[1]};
    double[] meanWeights = {weights[0] / profile.rows(), weights[1] / profile.rows()};
    long changed = altered[0] + altered[1];
    String note = !drops && changed > 0 ? "The scores of " + changed + " rows were clipped." : null;
    return Sandwich.stdError(context, new MeanInfluence(used, means, meanWeights))
        .thenApply(
            error -> new Answer(means[1] - means[0], error, drops ? changed : 0, null, note));
  }

  @Override
  public void add(Tile tile) {
    Scores scores = tile.get(spec.propensity());
    double[] y = tile.outcomes(spec.outcome(), spec.center());
    int arm = tile.treated() ? 1 : 0;
    double weightSum = 0;
    double total = 0;
    for (int i = 0; i < tile.size(); i++) {
      double weight = spec.weighting().weight(scores, i);
      weightSum += weight;
      total += weight * y[i];
      if (spec.weighting().alters(scores, i)) {
        altered[arm]++;
      }
    }
    weights[arm] += weightSum;
    totals[arm] += total;
  }

  @Override
  public void merge(Hajek other) {
    for (int arm = 0; arm < 2; arm++) {
      weights[arm] += other.weights[arm];
      totals[arm] += other.totals[arm];
      altered[arm] += other.altered[arm];
    }
  }
}
