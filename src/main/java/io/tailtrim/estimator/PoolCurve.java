package io.tailtrim.estimator;

import io.tailtrim.inference.ArmMean;
import io.tailtrim.inference.Contrast;
import io.tailtrim.linalg.Kernels;
import io.tailtrim.outcome.InverseWeight;
import io.tailtrim.outcome.Outcome;
import io.tailtrim.outcome.Prediction;
import io.tailtrim.result.Analysis;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;
import io.tailtrim.study.EstimatorOptions;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What the residuals add to one arm's pooled mean, at every pool size in one pass. Rows fall into
 * bands between the pools' thresholds; pool j is bands 0 to j, and the last band lies outside every
 * pool.
 */
public final class PoolCurve implements Summary<PoolCurve> {
  private final transient InverseWeight omega;
  private final transient Prediction mu;
  private final transient Outcome y;
  private final transient int arm;
  private final transient double[] thresholds;
  private final transient Pools.Least least;
  private double predictions;
  private final double[] allRows;
  private final double[] ownRows;
  private final double[] residuals;
  private final double[] weightedResiduals;

  /** The thresholds ascend. */
  private PoolCurve(
      InverseWeight omega, Prediction mu, Outcome y, Pools.Least least, double[] thresholds) {
    this.omega = omega;
    this.mu = mu;
    this.y = y;
    this.least = least;
    this.arm = least.arm();
    this.thresholds = thresholds;
    int bands = thresholds.length + 1;
    allRows = new double[bands];
    ownRows = new double[bands];
    residuals = new double[bands];
    weightedResiduals = new double[bands];
  }

  /** The pooled estimate against the pool size. It is empty where that has no value. */
  public static Pass<List<Analysis.PoolPoint>> of(Comparison comparison) {
    Context context = comparison.context();
    Contrast contrast = Contrast.of(context.settings().get(EstimatorOptions.SCALE));
    return context
        .pools()
        .then(
            pools ->
                means(context, pools, comparison.arm())
                    .and(
                        means(context, pools, 0),
                        (treated, control) ->
                            IntStream.range(0, pools.sizes().length)
                                .mapToObj(
                                    j ->
                                        new Analysis.PoolPoint(
                                            pools.sizes()[j],
                                            contrast.of(treated.get(j), control.get(j))))
                                .filter(point -> Double.isFinite(point.estimate()))
                                .toList()))
        .orElse(refusal -> List.of());
  }

  private static Pass<List<ArmMean>> means(Context context, Pools pools, int arm) {
    InverseWeight omega = context.weighting().omega();
    double[] thresholds = pools.thresholds()[arm];
    Pools.Least least = pools.least().get(arm);
    Pass<List<ArmMean>> full =
        context
            .model(arm)
            .then(
                model -> {
                  Prediction mu = model.mu();
                  Outcome y = model.y();
                  return context
                      .rows()
                      .fold(() -> new PoolCurve(omega, mu, y, least, thresholds))
                      .map(
                          sums ->
                              IntStream.range(0, thresholds.length)
                                  .mapToObj(
                                      j ->
                                          new ArmMean(
                                              y.center(),
                                              sums.total(j) / context.rows().count(),
                                              null,
                                              0,
                                              null,
                                              0,
                                              List.of()))
                                  .toList());
                });
    return context
        .quarter()
        .map(
            quarter ->
                full.and(
                    quarter.pools().then(theirs -> means(quarter, theirs, arm)),
                    (all, few) ->
                        IntStream.range(0, all.size())
                            .mapToObj(j -> all.get(j).extrapolatedFrom(few.get(j)))
                            .toList()))
        .orElse(full);
  }

  @Override
  public void add(Tile tile) {
    predictions += tile.total(tile.get(mu));
    double[] misses = tile.arm() == arm ? tile.plus(tile.get(y), -1, tile.get(mu)) : null;
    if (tile.get(least) <= thresholds[thresholds.length - 1]) {
      addByBand(tile, misses);
    } else if (misses != null) {
      weightedResiduals[thresholds.length] += tile.total(tile.times(tile.get(omega), misses));
    }
  }

  /** Y - mu is null in the other arms. */
  private void addByBand(Tile tile, double[] misses) {
    double[] s = tile.get(omega.propensity()).of(arm);
    double[] v = tile.weights();
    double[] own = misses == null ? null : tile.times(v, tile.get(omega.observation()));
    double[] r = own == null ? null : tile.times(own, misses);
    for (int i = 0; i < tile.size(); i++) {
      int band = thresholds.length;
      while (band > 0 && s[i] <= thresholds[band - 1]) {
        band--;
      }
      if (band < thresholds.length) {
        allRows[band] += v[i];
        ownRows[band] += own == null ? 0 : own[i];
        residuals[band] += own == null ? 0 : r[i];
      }
      if (own != null) {
        weightedResiduals[band] += r[i] / s[i];
      }
    }
  }

  @Override
  public void merge(PoolCurve other) {
    predictions += other.predictions;
    Kernels.addMultiple(allRows, 1, other.allRows, allRows.length);
    Kernels.addMultiple(ownRows, 1, other.ownRows, allRows.length);
    Kernels.addMultiple(residuals, 1, other.residuals, allRows.length);
    Kernels.addMultiple(weightedResiduals, 1, other.weightedResiduals, allRows.length);
  }

  private double total(int pool) {
    ToDoubleFunction<double[]> inside = bands -> Arrays.stream(bands, 0, pool + 1).sum();
    return predictions
        + inside.applyAsDouble(allRows)
            * inside.applyAsDouble(residuals)
            / inside.applyAsDouble(ownRows)
        + Arrays.stream(weightedResiduals, pool + 1, weightedResiduals.length).sum();
  }
}
