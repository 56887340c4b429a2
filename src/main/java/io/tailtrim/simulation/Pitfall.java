package io.tailtrim.simulation;

import io.tailtrim.propensity.Link;
import io.tailtrim.study.Choice;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.random.RandomGenerator;

/**
 * Designs on which linear models, or the usual interval, go wrong. In each the treatment has the
 * same effect on every row. The covariates are standard normal, and so is the noise, unless stated.
 */
enum Pitfall implements Choice {
  /** The product of two covariates drives both the treatment and the outcome. */
  PRODUCT(5, 1, 0) {
    @Override
    Unit of(double[] x) {
      return new Unit(x, 0.6 * x[0] * x[1] + 0.3 * x[2], x[0] * x[1] + 0.5 * x[2] + 0.5 * x[3]);
    }
  },

  /** Twenty yes/no covariates, each set in 31% of the rows. Five pairs of them act together. */
  PAIRS(20, 1, -0.8) {
    @Override
    Unit of(double[] z) {
      double[] x = DoubleStream.of(z).map(value -> value > 0.5 ? 1 : 0).toArray();
      double pairs = x[0] * x[1] + x[2] * x[3] + x[4] * x[5] + x[6] * x[7] + x[8] * x[9];
      return new Unit(x, 1.2 * pairs + 0.3 * x[10], 1.5 * pairs + 0.5 * x[10] + 0.5 * x[11]);
    }
  },

  /** Kang and Schafer (2007): both models are linear in four covariates that are seen distorted. */
  KANG_SCHAFER(4, 0, 0) {
    @Override
    Unit of(double[] z) {
      return new Unit(
          new double[] {
            StrictMath.exp(z[0] / 2),
            z[1] / (1 + StrictMath.exp(z[0])) + 10,
            StrictMath.pow(z[0] * z[2] / 25 + 0.6, 3),
            StrictMath.pow(z[1] + z[3] + 20, 2)
          },
          -z[0] + 0.5 * z[1] - 0.25 * z[2] - 0.1 * z[3],
          210 + 27.4 * z[0] + 13.7 * (z[1] + z[2] + z[3]));
    }
  },

  /** One row in 20 is treated. One in 50 buys, and spends a lognormal amount with a mean of 100. */
  REVENUE(3, 0, -3.05) {
    private static final double MEAN_PURCHASE = 100;
    private static final double LOG_SPREAD = 1.5;

    @Override
    Unit of(double[] x) {
      return new Unit(
          x,
          0.4 * x[0] + 0.3 * x[1],
          MEAN_PURCHASE * Link.LOGIT.cdf(-4.1 + 0.4 * x[0] + 0.3 * x[2]));
    }

    @Override
    double outcome(RandomGenerator random, double mean) {
      return random.nextDouble() < mean / MEAN_PURCHASE
          ? MEAN_PURCHASE * StrictMath.exp(LOG_SPREAD * (random.nextGaussian() - LOG_SPREAD / 2))
          : 0;
    }
  },

  /** Sixty weak confounders, and 15% of the rows treated. */
  WIDE(60, 1, -1.95) {
    @Override
    Unit of(double[] x) {
      double sum = DoubleStream.of(x).sum() / Math.sqrt(x.length);
      return new Unit(x, 0.8 * sum, sum);
    }
  },

  /** Smooth shapes, each in two or three of the ten covariates at once. */
  SMOOTH(10, 1, -0.95) {
    @Override
    Unit of(double[] x) {
      double shapes =
          StrictMath.sin(x[0] * x[1])
              + StrictMath.cos(x[2] + x[3] + x[4])
              + 2 * StrictMath.exp(-(x[5] * x[5] + x[6] * x[6]) / 2)
              + StrictMath.tanh(x[7] * x[8] + x[9]);
      return new Unit(x, 0.8 * shapes, shapes);
    }
  };

  /**
   * One row before its treatment is drawn.
   *
   * @param index the log-odds of treatment, but for the intercept and the factor beta
   * @param mean the outcome that is expected without the treatment
   */
  record Unit(double[] covariates, double index, double mean) {}

  final int width;
  final double effect;
  final double intercept;

  Pitfall(int width, double effect, double intercept) {
    this.width = width;
    this.effect = effect;
    this.intercept = intercept;
  }

  /** From as many standard normal draws as the design has covariates. */
  abstract Unit of(double[] draws);

  double outcome(RandomGenerator random, double mean) {
    return mean + random.nextGaussian();
  }
}
