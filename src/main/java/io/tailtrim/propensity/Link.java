package io.tailtrim.propensity;

import io.tailtrim.linalg.Exp;
import io.tailtrim.linalg.Kernels;
import io.tailtrim.linalg.StandardNormal;
import io.tailtrim.study.Settings;

/**
 * A symmetric distribution function F, where u is the index signed toward the row's own arm. A
 * small probability is never found as 1 - F, which is exactly 0 far out. Equal indices give
 * bit-equal p and q in either arm, because pools are defined by ties across the arms.
 */
public enum Link {
  LOGIT {
    @Override
    public double cdf(double u) {
      return 1 / (1 + Exp.of(-u));
    }

    @Override
    double quantile(double p) {
      return Math.log(p / (1 - p));
    }

    @Override
    double logLowerTail(double u) {
      return u - Math.log1p(Exp.of(u));
    }

    @Override
    void evaluate(Scores scores, int rows) {
      double sign = scores.sign();
      double[] index = scores.indices()[0];

      double[] p = scores.of(1);
      double[] q = scores.of(0);
      for (int i = 0; i < rows; i++) {
        q[i] = Exp.of(Math.min(-index[i], LARGEST_EXPONENT));
      }
      for (int i = 0; i < rows; i++) {
        p[i] = 1 / (1 + q[i]);
        q[i] *= p[i];
      }
      double[] other = scores.of(1 - scores.arm());
      double[] score = scores.scores()[0];
      for (int i = 0; i < rows; i++) {
        score[i] = sign * other[i];
      }
      Kernels.multiply(scores.curvature(), p, q, rows);
    }
  },

  PROBIT {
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
    void evaluate(Scores scores, int rows) {
      double sign = scores.sign();
      double[] index = scores.indices()[0];
      for (int i = 0; i < rows; i++) {
        double u = sign * index[i];
        double density = StandardNormal.density(u);
        double mills = StandardNormal.millsRatio(Math.abs(u));
        double tail = u == 0 ? 0.5 : density * mills;
        double ratio = u < 0 ? 1 / mills : density / (1 - tail);
        scores.set(
            i, u < 0 ? tail : 1 - tail, u < 0 ? 1 - tail : tail, sign * ratio, ratio * (ratio + u));
      }
    }
  },

  LAPLACE {
    @Override
    public double cdf(double u) {
      double tail = 0.5 * Exp.of(-ROOT_TWO * Math.abs(u));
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
    void evaluate(Scores scores, int rows) {
      double sign = scores.sign();
      double[] index = scores.indices()[0];
      for (int i = 0; i < rows; i++) {
        double u = sign * index[i];
        double tail = 0.5 * Exp.of(-ROOT_TWO * Math.abs(u));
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

  public static Link of(Settings.LinkName name) {
    return valueOf(name.name());
  }

  public abstract double cdf(double u);

  abstract double quantile(double p);

  /** log F(u) for negative u, even where F(u) underflows. */
  abstract double logLowerTail(double u);

  /** Fills in the scores of two arms from their index. */
  abstract void evaluate(Scores scores, int rows);
}
