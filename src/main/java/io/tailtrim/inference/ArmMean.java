package io.tailtrim.inference;

import io.tailtrim.result.Listing;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Tile;
import io.tailtrim.stage.Stack;
import io.tailtrim.stage.Statistic;
import java.util.List;
import java.util.stream.Stream;

/**
 * An estimator's mean outcome under one arm: center + offset.
 *
 * @param center the same for every arm, so that the outcome's origin costs a difference no
 *     precision
 * @param influence how each row moves the mean
 * @param allowance variance that does not come from the rows
 * @param learnerBias what was subtracted for the learner's bias; null if nothing was
 * @param trimmed how many rows, of all the arms, the estimator left out
 */
public record ArmMean(
    double center,
    double offset,
    Pass<Tile.Derived<double[]>> influence,
    double allowance,
    Double learnerBias,
    long trimmed,
    List<String> notes) {
  /** Richardson's factor for a bias that falls as n^(-2/3), from a quarter of the rows to all. */
  static final double EXTRAPOLATION = 2.0 / 3;

  private static final double ROUNDING = 1e-9;

  public static ArmMean of(double center, Statistic mean, Stack stack, List<String> notes) {
    return new ArmMean(
        center, mean.value(), Pass.later(() -> stack.influence(mean)), 0, null, 0, notes);
  }

  public double value() {
    return center + offset;
  }

  public ArmMean noting(String note) {
    return new ArmMean(
        center,
        offset,
        influence,
        allowance,
        learnerBias,
        trimmed,
        Stream.concat(notes.stream(), Stream.of(note)).toList());
  }

  public ArmMean without(long rows) {
    return new ArmMean(center, offset, influence, allowance, learnerBias, rows, notes);
  }

  /**
   * Follows the learning curve on, from the same mean with models trained on a quarter of the rows.
   */
  public ArmMean extrapolatedFrom(ArmMean quarter) {
    return extrapolatedFrom(quarter, EXTRAPOLATION);
  }

  /** The same with another factor. */
  ArmMean extrapolatedFrom(ArmMean quarter, double factor) {
    double bias = factor * (quarter.offset - offset);
    return new ArmMean(center, offset - bias, influence, allowance, bias, trimmed, notes);
  }

  /** This mean, or the nearest risk with a note. */
  public ArmMean asRisk() {
    double risk = Math.max(0, Math.min(1, value()));
    ArmMean held =
        new ArmMean(center, risk - center, influence, allowance, learnerBias, trimmed, notes);
    return risk == value()
        ? this
        : Math.abs(risk - value()) < ROUNDING
            ? held
            : held.noting(
                "One arm's risk came out as "
                    + Listing.number(value(), 2)
                    + ", and was set to "
                    + Math.round(risk)
                    + ".");
  }

  double bias() {
    return learnerBias == null ? 0 : learnerBias;
  }
}
