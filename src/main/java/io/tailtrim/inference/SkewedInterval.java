package io.tailtrim.inference;

import io.tailtrim.linalg.StandardNormal;
import io.tailtrim.sample.PowerSums;
import java.util.Optional;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * An interval for an estimate that a few rows or clusters may dominate. Student's law, on
 * Satterthwaite's degrees of freedom, allows for the noise in the standard error. The first term of
 * the Edgeworth expansion allows for skew, and only ever lengthens the side that needs it.
 *
 * @param skew the sum of the cubed influences over 6 times the cubed standard error
 */
public record SkewedInterval(double degrees, double skew) {
  private static final double LEAST_DEGREES = 2;
  private static final double MOST_DEGREES = 1e7;
  private static final int HALVINGS = 60;

  /** From the powers of the influences, and a standard error in their unit. */
  static SkewedInterval of(PowerSums influences, double error) {
    return influences.fourths() > 0
        ? new SkewedInterval(
            Math.max(
                LEAST_DEGREES,
                Math.min(MOST_DEGREES, 2 * Math.pow(error, 4) / influences.fourths())),
            influences.cubes() / (6 * Math.pow(error, 3)))
        : new SkewedInterval(MOST_DEGREES, 0);
  }

  /** With no more degrees of freedom than so many clusters can give. */
  SkewedInterval among(Optional<Long> clusters) {
    return clusters
        .map(count -> new SkewedInterval(Math.min(degrees, count - 1.0), skew))
        .orElse(this);
  }

  /** How many errors the interval at this level reaches below the estimate and above it. */
  public Variance.Reference at(double level) {
    TDistribution law = new TDistribution(null, degrees, 1e-12);
    double tail = (1 - level) / 2;
    double t = -law.inverseCumulativeProbability(tail);
    return new Variance.Reference(
        t + stretch(-1, tail, t), t + stretch(1, tail, t), errors -> pValue(law, errors));
  }

  private double stretch(int side, double tail, double t) {
    if (side * skew <= 0) {
      return 0;
    }
    // The normal quantile overflows in a tail below 1e-16, and never exceeds Student's.
    double z = Math.min(t, -StandardNormal.quantile(tail));
    return side * skew * (2 * z * z + 1);
  }

  /** One less the level at which the interval just reaches no effect. */
  private double pValue(TDistribution law, double errors) {
    int side = errors > 0 ? -1 : 1;
    double low = 0;
    double high = Math.abs(errors);
    for (int k = 0; k < HALVINGS && side * skew > 0; k++) {
      double t = (low + high) / 2;
      if (t + stretch(side, law.cumulativeProbability(-t), t) > Math.abs(errors)) {
        high = t;
      } else {
        low = t;
      }
    }
    return 2 * law.cumulativeProbability(-high);
  }
}
