package io.tailtrim.learner.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.learner.FeatureRows;
import io.tailtrim.learner.Loss;
import io.tailtrim.learner.StartingRows;
import io.tailtrim.learner.TrainingExamples;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Random;
import ml.dmlc.xgboost4j.java.Booster;
import ml.dmlc.xgboost4j.java.XGBoost;
import ml.dmlc.xgboost4j.java.XGBoostError;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BoostingTest {
  private static final int N = 1500;

  /**
   * A smooth feature, one with ties, and one whose gaps matter. The target follows them or nothing.
   */
  private static StartingRows rows(long seed, double signal) {
    Random random = new Random(seed);
    float[][] x = new float[3][N];
    double[] target = new double[N];
    for (int i = 0; i < N; i++) {
      x[0][i] = (float) random.nextGaussian();
      x[1][i] = (float) (random.nextInt(3) - 1);
      x[2][i] = random.nextInt(4) == 0 ? Float.NaN : random.nextFloat();
      double index = x[0][i] * x[1][i] + (Float.isNaN(x[2][i]) ? x[1][i] : 2 * x[2][i] - 1);
      target[i] = signal * index + random.nextGaussian() > 0 ? 1 : 0;
    }
    double[] weights = new double[N];
    Arrays.setAll(weights, i -> 0.5 + i % 2);
    return new StartingRows(
        new TrainingExamples(new FeatureRows(x, new int[0][], null, 0, N), target, weights),
        new double[N]);
  }

  @ParameterizedTest
  @EnumSource
  void theTreesPredictWhatXgboostItselfDoes(Loss loss) throws XGBoostError {
    Boosting boosting = new Boosting(loss, 5, 0.3, 25, 1);
    StartingRows fresh = rows(2, 1);
    double[] margins = new double[N];

    boosting.grow(rows(1, 1), fresh).trees().addTo(fresh.rows().inputs(), margins);

    try (Boosting.Matrix fit = new Boosting.Matrix();
        Boosting.Matrix other = new Boosting.Matrix()) {
      fit.fill(rows(1, 1));
      other.fill(fresh);
      Booster booster =
          XGBoost.train(fit.rows, boosting.parameters(), 25, new HashMap<>(), null, null);
      double[] expected =
          Arrays.stream(booster.predict(other.rows, true)).mapToDouble(row -> row[0]).toArray();
      booster.dispose();
      assertThat(margins).containsExactly(expected, within(1e-5));
    }
  }

  @Test
  void stopsAtOnceOnNoiseAndLateOnSignal() {
    Boosting boosting = Boosting.suitedTo(Loss.LOGISTIC, N, 3, 0, 1);

    assertThat(boosting.grow(rows(1, 0), rows(2, 0)).trees().count()).isLessThan(10);
    assertThat(boosting.grow(rows(1, 2), rows(2, 2)).trees().count()).isBetween(30, 999);
  }
}
