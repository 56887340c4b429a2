package io.tailtrim.learner;

import io.tailtrim.linalg.Exp;
import io.tailtrim.linalg.Kernels;
import java.util.Arrays;

/** What a model minimises. A margin is a prediction on the scale where a model's parts add up. */
public enum Loss {
  SQUARED {
    @Override
    public double constant(TrainingExamples rows) {
      return Kernels.dot(rows.target(), rows.weights(), rows.size()) / rows.totalWeight();
    }

    @Override
    public double of(double target, double margin) {
      return (target - margin) * (target - margin);
    }

    @Override
    public Working working(TrainingExamples rows, double[] margins) {
      double[] residuals = new double[rows.size()];
      Arrays.setAll(residuals, i -> rows.target()[i] - margins[i]);
      double[] weights = NoiseProfile.precisions(margins, residuals);
      Kernels.multiply(weights, weights, rows.weights(), weights.length);
      return new Working(residuals, weights);
    }
  },

  LOGISTIC {
    /** Adding half a row to each count keeps the log-odds finite. */
    @Override
    public double constant(TrainingExamples rows) {
      double ones = Kernels.dot(rows.target(), rows.weights(), rows.size());
      return StrictMath.log((ones + 0.5) / (rows.totalWeight() - ones + 0.5));
    }

    @Override
    public double of(double target, double margin) {
      return 2
          * (Math.max(margin, 0) + StrictMath.log1p(Exp.of(-Math.abs(margin))) - target * margin);
    }

    @Override
    public Working working(TrainingExamples rows, double[] margins) {
      double share = probability(constant(rows));
      // Without a floor, a term that separates the rows would seem to explain nothing.
      double leastVariance = share * (1 - share) / 20;
      double[] residuals = new double[rows.size()];
      double[] weights = new double[rows.size()];
      for (int i = 0; i < weights.length; i++) {
        double p = probability(margins[i]);
        double variance = Math.max(leastVariance, p * (1 - p));
        residuals[i] = (rows.target()[i] - p) / variance;
        weights[i] = rows.weights()[i] * variance;
      }
      return new Working(residuals, weights);
    }
  },

  /** Squares whose weights also say how precise each row's target is. */
  PRECISION_WEIGHTED {
    @Override
    public double constant(TrainingExamples rows) {
      return SQUARED.constant(rows);
    }

    @Override
    public double of(double target, double margin) {
      return SQUARED.of(target, margin);
    }

    @Override
    public Working working(TrainingExamples rows, double[] margins) {
      double[] residuals = new double[rows.size()];
      Arrays.setAll(residuals, i -> rows.target()[i] - margins[i]);
      return new Working(residuals, rows.weights());
    }

    /** The sandwich's form, which holds whichever part of a weight is a precision. */
    @Override
    public double noise(TrainingExamples rows, Working working) {
      double[] pulls = new double[rows.size()];
      Kernels.multiply(pulls, working.weights(), working.residuals(), pulls.length);
      return Math.max(1e-10, Kernels.dot(pulls, pulls, pulls.length) / rows.totalWeight());
    }
  };

  /** The weighted least-squares problem whose solution is Newton's step from some margins. */
  public record Working(double[] residuals, double[] weights) {
    double meanSquare() {
      double sum = 0;
      for (int i = 0; i < weights.length; i++) {
        sum += weights[i] * residuals[i] * residuals[i];
      }
      return sum / weights.length;
    }
  }

  /** The constant margin that fits the rows best. */
  public abstract double constant(TrainingExamples rows);

  /** One row's deviance. */
  public abstract double of(double target, double margin);

  public abstract Working working(TrainingExamples rows, double[] margins);

  public double total(TrainingExamples rows, double[] margins) {
    double sum = 0;
    for (int i = 0; i < margins.length; i++) {
      sum += rows.weights()[i] * of(rows.target()[i], margins[i]);
    }
    return sum;
  }

  /** Each row's weighted deviance. */
  public double[] each(TrainingExamples rows, double[] margins) {
    double[] losses = new double[margins.length];
    Arrays.setAll(losses, i -> rows.weights()[i] * of(rows.target()[i], margins[i]));
    return losses;
  }

  /** Whether some rows' losses are lower than their others by so many standard errors. */
  public static boolean isClearlyLess(double[] losses, double[] others, double errors) {
    double[] gains = others.clone();
    Kernels.addMultiple(gains, -1, losses, gains.length);
    return Arrays.stream(gains).sum() > errors * Math.sqrt(Kernels.dot(gains, gains, gains.length));
  }

  /** The expected fall in the weighted sum of squares from adding one useless term. */
  public double noise(TrainingExamples rows, Working working) {
    return rows.designEffect() * (this == LOGISTIC ? 1 : Math.max(1e-10, working.meanSquare()));
  }

  /**
   * The inverse logit. It avoids Math.exp, because a last bit that differs between machines could
   * change a model's terms.
   */
  public static double probability(double logOdds) {
    return 1 / (1 + Exp.of(-logOdds));
  }
}
