package io.tailtrim.estimator;

import io.tailtrim.propensity.Propensity;
import io.tailtrim.sample.Kernels;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;
import java.util.Arrays;

/**
 * One arm's doubly robust mean, for several pools at once. Rows fall into bands between the pools'
 * thresholds; pool j is bands 0 to j, and the last band lies outside every pool.
 */
final class ArmMean implements Summary<ArmMean> {
  /** A threshold that no probability is at or below. */
  static final double NO_POOL = -1;

  private final transient Propensity propensity;
  private final transient OutcomeModels.Prediction prediction;
  private final transient double[] thresholds;
  private long rows;
  private double predictions;
  private final long[] allRows;
  private final long[] ownRows;
  private final double[] residuals;
  private final double[] weightedResiduals;

  /** The thresholds ascend. */
  ArmMean(Propensity propensity, OutcomeModels.Prediction prediction, double[] thresholds) {
    this.propensity = propensity;
    this.prediction = prediction;
    this.thresholds = thresholds;
    int bands = thresholds.length + 1;
    allRows = new long[bands];
    ownRows = new long[bands];
    residuals = new double[bands];
    weightedResiduals = new double[bands];
  }

  @Override
  public void add(Tile tile) {
    double[] s = tile.get(propensity).of(prediction.arm());
    double[] r = tile.treated() == prediction.arm() ? prediction.residuals(tile) : null;
    rows += tile.size();
    predictions += Kernels.dot(tile.get(prediction), tile.constant(1), tile.size());
    for (int i = 0; i < tile.size(); i++) {
      int band = thresholds.length;
      while (band > 0 && s[i] <= thresholds[band - 1]) {
        band--;
      }
      allRows[band]++;
      if (r != null) {
        ownRows[band]++;
        residuals[band] += r[i];
        weightedResiduals[band] += r[i] / s[i];
      }
    }
  }

  @Override
  public void merge(ArmMean other) {
    rows += other.rows;
    predictions += other.predictions;
    for (int band = 0; band < allRows.length; band++) {
      allRows[band] += other.allRows[band];
      ownRows[band] += other.ownRows[band];
      residuals[band] += other.residuals[band];
      weightedResiduals[band] += other.weightedResiduals[band];
    }
  }

  /** The weight of the arm's rows inside the pool. */
  double poolWeight(int pool) {
    return perOwnRow((double) Arrays.stream(allRows, 0, pool + 1).sum(), pool);
  }

  /** The mean residual of the arm's rows inside the pool. */
  double poolResidual(int pool) {
    return perOwnRow(Arrays.stream(residuals, 0, pool + 1).sum(), pool);
  }

  private double perOwnRow(double total, int pool) {
    long own = Arrays.stream(ownRows, 0, pool + 1).sum();
    return own == 0 ? 0 : total / own;
  }

  double mean(int pool) {
    double inside = poolWeight(pool) * Arrays.stream(residuals, 0, pool + 1).sum();
    double outside = Arrays.stream(weightedResiduals, pool + 1, weightedResiduals.length).sum();
    return (predictions + inside + outside) / rows;
  }
}
