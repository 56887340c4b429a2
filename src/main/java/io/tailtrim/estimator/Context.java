package io.tailtrim.estimator;

import io.tailtrim.propensity.Fit;
import io.tailtrim.propensity.Propensity;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Tile;
import io.tailtrim.study.Settings;
import io.tailtrim.tail.Ranking;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** One outcome's rows and propensity, and the intermediate results that estimators share. */
public final class Context {
  private final Rows rows;
  private final Layout layout;
  private final Settings settings;
  private final Fit fit;
  private final WeightedOutcome z;
  private final Map<Boolean, TailTrimming> tails = new HashMap<>();
  private OutcomeModels outcomeModels;
  private CompletableFuture<Pools> pools;

  public Context(Rows rows, Layout layout, Settings settings, Fit fit) {
    this.rows = rows;
    this.layout = layout;
    this.settings = settings;
    this.fit = fit;
    this.z = new WeightedOutcome(fit.propensity(), outcome(), 0);
  }

  public Rows rows() {
    return rows;
  }

  public Layout layout() {
    return layout;
  }

  public Settings settings() {
    return settings;
  }

  public Fit fit() {
    return fit;
  }

  public Propensity propensity() {
    return fit.propensity();
  }

  public int outcome() {
    return rows.slice().outcome();
  }

  /** Z = hY. */
  public WeightedOutcome z() {
    return z;
  }

  double outcomeMean() {
    return rows.profile().outcome().mean();
  }

  double logRows() {
    return Math.log((double) rows.count());
  }

  /** k, the number of rows to trim. */
  int trimCount() {
    return settings.trim() != null
        ? settings.trim()
        : (int) Math.max(1, Math.round(0.25 * logRows()));
  }

  Ranking rankBy(Tile.Derived<double[]> key) {
    return new Ranking(key, propensity(), outcome());
  }

  /** The tails of Z, or of its version with Y - mean Y. */
  public TailTrimming tails(boolean centered) {
    return tails.computeIfAbsent(
        centered,
        c ->
            new TailTrimming(
                this, c ? new WeightedOutcome(propensity(), outcome(), outcomeMean()) : z));
  }

  public OutcomeModels outcomeModels() {
    if (outcomeModels == null) {
      outcomeModels = new OutcomeModels(this);
    }
    return outcomeModels;
  }

  CompletableFuture<Pools> pools() {
    if (pools == null) {
      pools = Pools.of(this);
    }
    return pools;
  }
}
