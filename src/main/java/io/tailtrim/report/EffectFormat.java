package io.tailtrim.report;

import io.tailtrim.result.Estimate;
import io.tailtrim.study.Settings;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Writes the effects of one table to one precision, so that their digits line up.
 *
 * @param error the standard error that is to show three digits; null gives each value three
 */
public record EffectFormat(Double error) {
  /** A number below this share of the larger arm's mean is rounding error, and is shown as 0. */
  private static final double ROUNDING = 1e-13;

  /** A format that is precise enough for the smallest standard error among the estimates. */
  public static EffectFormat of(List<Estimate> estimates) {
    return new EffectFormat(
        estimates.stream()
            .filter(e -> e.estimate() != null && e.stdError() != null)
            // A ratio's error is relative, so a small ratio needs more decimals.
            .map(e -> isRatio(e) ? e.stdError() * Math.min(1, e.estimate()) : e.stdError())
            .filter(error -> error > 0)
            .min(Comparator.naturalOrder())
            .orElse(null));
  }

  /** The treated arm's mean, and its error in brackets after {@code label}. */
  public static String treatedMean(Estimate.Means means, String label) {
    return mean(means.treated(), means.control(), label);
  }

  public static String controlMean(Estimate.Means means) {
    return mean(means.control(), means.treated(), "");
  }

  private static String mean(Estimate.Mean mean, Estimate.Mean other, String label) {
    if (mean == null || mean.estimate() == null) {
      return Numbers.NONE;
    }
    double noise =
        ROUNDING
            * Math.max(
                Math.abs(mean.estimate()),
                other == null || other.estimate() == null ? 0 : Math.abs(other.estimate()));
    UnaryOperator<Double> cleaned =
        value -> value != null && Math.abs(value) < noise ? Double.valueOf(0) : value;
    EffectFormat format = new EffectFormat(cleaned.apply(mean.stdError()));
    return format.value(cleaned.apply(mean.estimate()))
        + " ("
        + label
        + format.value(format.error())
        + ")";
  }

  static boolean isRatio(Estimate estimate) {
    return !estimate.scale().equals(Settings.Scale.DIFFERENCE.label());
  }

  public String value(Double value) {
    return Numbers.toPrecisionOf(value, error);
  }

  /** The estimate with its interval, such as "1.20 (0.95 to 1.45)". */
  public String withInterval(Estimate estimate) {
    return value(estimate.estimate()) + " (" + interval(estimate) + ")";
  }

  public String interval(Estimate estimate) {
    return estimate.ciLow() == null || estimate.ciHigh() == null
        ? Numbers.NONE
        : value(estimate.ciLow()) + " to " + value(estimate.ciHigh());
  }
}
