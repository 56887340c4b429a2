package io.tailtrim.simulation;

import io.tailtrim.study.Settings;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.random.RandomGenerator;

/** A way of drawing samples whose effect is known. */
public interface Population extends Serializable {

  /** A sample. The columns are the covariates and then the true propensity. */
  record Draw(boolean[] treated, double[] outcome, double[][] columns) {
    static Draw blank(int rows, int covariates) {
      return new Draw(new boolean[rows], new double[rows], new double[covariates + 1][rows]);
    }
  }

  /** The values of the options that choose it; null for those of the other family. */
  record Parameters(
      String design,
      Double alpha,
      double beta,
      String covariateLaw,
      String errorLaw,
      Integer paperCase,
      String response) {}

  Parameters parameters();

  List<String> covariates();

  /** The covariate that the trim-by-covariate estimators rank. */
  String trimColumn();

  /** The link to fit, or empty to use the true propensity. */
  Optional<Settings.LinkName> fittedLink();

  Draw draw(RandomGenerator random, int rows);

  /** The mean effect with each row weighted by this function of its propensity. */
  double effect(DoubleUnaryOperator tilt);

  default double averageEffect() {
    return effect(p -> 1);
  }
}
