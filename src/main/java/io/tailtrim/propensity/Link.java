package io.tailtrim.propensity;

import io.tailtrim.study.Settings;

/**
 * A symmetric distribution function F. Everything is in terms of u, the index signed toward the
 * row's own arm. Both F(u) and F(-u) come from the smaller tail, because 1 - F is exactly 0 far
 * out.
 */
public enum Link {
  LOGIT(32) {
    @Override
    public double cdf(double u) {
      return 1 / (1 + Math.exp(-u));
    }

    @Override
    double quantile(double p) {
      return Math.log(p / (1 - p));
    }

    @Override
    double logLowerTail(double u) {
      return u - Math.log1p(Math.exp(u));
    }

    @Override
    void evaluate(Scores scores, double sign, int rows) {
      double[] index = scores.index();
      double[] odds = scores.other();
      for (int i = 0; i < rows; i++) {
        odds[i] = Math.exp(Math.min(-sign * index[i], LARGEST_EXPONENT));
      }
      for (int i = 0; i < rows; i++) {
        double own = 1 / (1 + odds[i]);
        double other = odds[i] * own;
        scores.set(i, own, other, sign * other, own * other);
      }
    }
  },

  PROBIT(7.7) {
    @Override
    public double cdf(double u) {
      return StandardNormal.cdf(u);
    }

    @Override
    double quantile(double p) {
      return StandardNormal.quantile(p);
    }

    @Override
    double logLowerTail(double u) {
      return Math.log(StandardNormal.millsRatio(-u)) - 0.5 * u * u - StandardNormal.LOG_ROOT_TWO_PI;
    }

    @Override
    void evaluate(Scores scores, double sign, int rows) {
      for (int i = 0; i < rows; i++) {
        double u = sign * scores.index()[i];
        double density = StandardNormal.density(u);
        double mills = StandardNormal.millsRatio(Math.abs(u));
        double tail = density * mills;
        double ratio = u < 0 ? 1 / mills : density / (1 - tail);
        scores.set(
            i, u < 0 ? tail : 1 - tail, u < 0 ? 1 - tail : tail, sign * ratio, ratio * (ratio + u));
      }
    }
  },

  LAPLACE(22) {
    @Override
    public double cdf(double u) {
      double tail = 0.5 * Math.exp(-ROOT_TWO * Math.abs(u));
      return u < 0 ? tail : 1 - tail;
    }

    @Override
    double quantile(double p) {
      return (p < 0.5 ? Math.log(2 * p) : -Math.log(2 * (1 - p))) / ROOT_TWO;
    }

    @Override
    double logLowerTail(double u) {
      return ROOT_TWO * u - Math.log(2);
    }

    @Override
    void evaluate(Scores scores, double sign, int rows) {
      for (int i = 0; i < rows; i++) {
        double u = sign * scores.index()[i];
        double tail = 0.5 * Math.exp(-ROOT_TWO * Math.abs(u));
        if (u < 0) {
          scores.set(i, tail, 1 - tail, sign * ROOT_TWO, FLAT);
        } else {
          double ratio = ROOT_TWO * tail / (1 - tail);
          scores.set(i, 1 - tail, tail, sign * ratio, ratio * (ratio + ROOT_TWO));
        }
      }
    }
  };

  private static final double ROOT_TWO = Math.sqrt(2);

  /** Keeps the odds finite. A row this far on the wrong side counts as having probability 0. */
  private static final double LARGEST_EXPONENT = 700;

  /**
   * Laplace's log F is straight below 0. A trace of curvature keeps Newton moving when all of a
   * term's rows lie there.
   */
  private static final double FLAT = 1e-10;

  private final double sureIndex;

  Link(double sureIndex) {
    this.sureIndex = sureIndex;
  }

  public static Link of(Settings.LinkName name) {
    return valueOf(name.name());
  }

  public abstract double cdf(double u);

  abstract double quantile(double p);

  /** log F(u) for negative u, even where F(u) underflows. */
  abstract double logLowerTail(double u);

  /** Fills in the scores from their index; the sign is 1 for treated rows and -1 for controls. */
  abstract void evaluate(Scores scores, double sign, int rows);

  /** Where the other arm's probability is about 1e-14. */
  double sureIndex() {
    return sureIndex;
  }
}
