package io.tailtrim.inference;

import io.tailtrim.result.Json;
import io.tailtrim.sample.Pass;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;

/**
 * An arm's mean and the control's, compared as {@code adaptive} does it: with an interval that
 * allows for few rows and for skew, and with the learner's own uncertainty.
 *
 * @param learnerVariance what the learner adds to the squared error, on the contrast's scale
 */
public record MeanPair(ArmMean treated, ArmMean control, double learnerVariance) {
  /** Half of the correction is applied where the learning curve's step is this many errors. */
  private static final double HALF_BELIEVED = 2;

  /** The correction's factor is uncertain by this share of itself. */
  private static final double FACTOR_DOUBT = 0.5;

  public MeanPair(ArmMean treated, ArmMean control) {
    this(treated, control, 0);
  }

  /**
   * Corrects for what the learner had yet to learn. The step from a quarter of the rows to all is
   * noisy, so it is followed only as far as it stands out from its noise.
   *
   * @param quarter the same means from models that were trained on a quarter of the rows
   * @param splits the same from each split into folds by itself; none if there was only one
   */
  public Pass<MeanPair> learned(
      MeanPair quarter, List<MeanPair> splits, Contrast contrast, Variance variance) {
    double ofTreated = contrast.slope(treated.value());
    double ofControl = -contrast.slope(control.value());
    ToDoubleFunction<MeanPair> effect =
        pair -> ofTreated * pair.treated.offset() + ofControl * pair.control.offset();
    double step = effect.applyAsDouble(quarter) - effect.applyAsDouble(this);
    double ofSplits =
        splits.isEmpty()
            ? 0
            : StatUtils.variance(splits.stream().mapToDouble(effect).toArray()) / splits.size();
    double unseen = allowance(ofTreated, ofControl) + quarter.allowance(ofTreated, ofControl);
    return Contrast.influence(treated, ofTreated, control, ofControl)
        .andThen(
            Contrast.influence(quarter.treated, ofTreated, quarter.control, ofControl),
            (full, part) -> variance.of(tile -> tile.plus(tile.get(part), -1, tile.get(full))))
        .map(
            noise -> {
              double factor =
                  step == 0
                      ? 0
                      : ArmMean.EXTRAPOLATION
                          / (1 + Math.pow(HALF_BELIEVED / step, 2) * (noise + unseen));
              return new MeanPair(
                  treated.extrapolatedFrom(quarter.treated, factor),
                  control.extrapolatedFrom(quarter.control, factor),
                  ofSplits
                      + Math.pow(ArmMean.EXTRAPOLATION, 2)
                          * (noise + Math.pow(FACTOR_DOUBT * step, 2)));
            });
  }

  /**
   * Allows for a rival estimate that is sound too. Two models that fit the rows about equally well
   * differ mainly where they extrapolate, and the rows cannot say which is right there.
   *
   * @param credit how much of their difference to count, from 1 for a rival that fits as well to 0
   */
  public MeanPair disputedBy(MeanPair rival, double credit, Contrast contrast) {
    double gap =
        contrast.slope(treated.value()) * (rival.treated.offset() - treated.offset())
            - contrast.slope(control.value()) * (rival.control.offset() - control.offset());
    return new MeanPair(treated, control, learnerVariance + Math.pow(credit * gap, 2));
  }

  /** With both means between 0 and 1. */
  public MeanPair asRisks() {
    return new MeanPair(treated.asRisk(), control.asRisk(), learnerVariance);
  }

  private double allowance(double ofTreated, double ofControl) {
    return ofTreated * ofTreated * treated.allowance()
        + ofControl * ofControl * control.allowance();
  }

  /**
   * The effect, with its error and the shape of its interval.
   *
   * @param span the outcome's range, in units of which no influence's fourth power overflows
   */
  public Pass<Contrast.Effect> effect(Contrast contrast, Variance variance, double span) {
    double ofTreated = contrast.slope(treated.value());
    double ofControl = -contrast.slope(control.value());
    double unit = span > 0 ? span * ofTreated : 1;
    double added = allowance(ofTreated, ofControl) + learnerVariance;
    return Contrast.influence(treated, ofTreated / unit, control, ofControl / unit)
        .then(variance::powers)
        .and(
            variance.clusters(),
            (powers, clusters) -> {
              double error = Math.sqrt(powers.squares() + added / unit / unit);
              return new Contrast.Effect(
                  contrast.difference(treated, control),
                  error * unit,
                  treated.learnerBias() == null
                      ? null
                      : Json.finite(ofTreated * treated.bias() + ofControl * control.bias()),
                  SkewedInterval.of(powers, error).among(clusters));
            });
  }
}
