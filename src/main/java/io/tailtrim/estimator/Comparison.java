package io.tailtrim.estimator;

import io.tailtrim.outcome.Outcome;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Tile;
import io.tailtrim.tail.Ranking;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** One arm against the control, on one outcome. */
public final class Comparison {
  private final Context context;
  private final Context rival;
  private final int arm;
  private final WeightedOutcome z;
  private final Map<Boolean, TailTrimming> tails = new HashMap<>();

  public Comparison(Context context, int arm) {
    this(context, arm, null);
  }

  /**
   * A comparison that may have a rival.
   *
   * @param rival the same rows under other models that are sound too, or null
   */
  public Comparison(Context context, int arm, Context rival) {
    this.rival = rival;
    this.context = context;
    this.arm = arm;
    z =
        new WeightedOutcome(
            context.weighting().omega(), new Outcome(context.response().column(), 0), arm);
  }

  public Context context() {
    return context;
  }

  Optional<Context> rival() {
    return Optional.ofNullable(rival);
  }

  public int arm() {
    return arm;
  }

  public Rows rows() {
    return context.rows();
  }

  public WeightedOutcome z() {
    return z;
  }

  double logRows() {
    return Math.log((double) rows().count());
  }

  /** k, the number of rows to trim. */
  public int trimCount() {
    return TailTrimming.Counts.of(context.settings(), rows().count()).trim();
  }

  Ranking rankBy(Tile.Derived<double[]> key) {
    return new Ranking(key, context.weighting().propensity(), context.response().column());
  }

  /** The tails of Z, or of its version with Y - mean Y. */
  public TailTrimming tails(boolean centered) {
    return tails.computeIfAbsent(
        centered,
        c ->
            new TailTrimming(
                this, c ? new WeightedOutcome(z.omega(), context.centered(), arm) : z));
  }
}
