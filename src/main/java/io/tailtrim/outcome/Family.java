package io.tailtrim.outcome;

import io.tailtrim.DataException;
import io.tailtrim.linalg.Exp;
import io.tailtrim.linalg.Moments;
import io.tailtrim.propensity.Link;
import io.tailtrim.result.Listing;
import io.tailtrim.study.Settings;
import java.util.Locale;

/**
 * How a model's mean follows from its index. The last two are quasi-likelihoods, so Y need not be
 * whole.
 */
public enum Family {
  LINEAR,
  LOGIT,
  POISSON;

  /** Keeps the starting index finite for an outcome that never leaves the edge of its range. */
  private static final double EDGE = 1e-6;

  public static Family of(Settings.OutcomeModel name) {
    return valueOf(name.name());
  }

  public double mean(double index) {
    return switch (this) {
      case LINEAR -> index;
      case LOGIT -> Link.LOGIT.cdf(index);
      case POISSON -> Exp.of(index);
    };
  }

  /** An index at which to start, given the mean of Y. */
  double start(double mean) {
    return switch (this) {
      case LINEAR -> mean;
      case LOGIT -> Math.log(Math.max(EDGE, mean) / Math.max(EDGE, 1 - mean));
      case POISSON -> Math.log(mean > 0 ? mean : EDGE);
    };
  }

  /** The mean's derivative in the index. */
  double slope(double mean) {
    return switch (this) {
      case LINEAR -> 1;
      case LOGIT -> mean * (1 - mean);
      case POISSON -> mean;
    };
  }

  /** Its derivative in the index is y less the mean. */
  double logLikelihood(double y, double index, double mean) {
    return switch (this) {
      case LINEAR -> -0.5 * (y - mean) * (y - mean);
      case LOGIT -> (index > 0 ? y - 1 : y) * index - Math.log1p(Math.exp(-Math.abs(index)));
      case POISSON -> y * index - mean;
    };
  }

  /** Refuses an outcome outside the model's range. */
  public void require(String outcome, Moments y) {
    if (this != LINEAR && (y.min() < 0 || (this == LOGIT && y.max() > 1))) {
      throw new DataException(
          "--outcome-model %s needs an outcome %s, and \"%s\" holds %s. Use --outcome-model linear, or correct such values."
              .formatted(
                  name().toLowerCase(Locale.ROOT),
                  this == LOGIT ? "from 0 to 1" : "of 0 or more",
                  outcome,
                  Listing.number(y.min() < 0 ? y.min() : y.max(), 6)));
    }
  }
}
