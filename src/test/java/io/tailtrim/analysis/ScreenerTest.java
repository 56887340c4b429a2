package io.tailtrim.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.sample.MemorySample;
import io.tailtrim.testing.Data;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the screen finds, before anything is learned. */
class ScreenerTest {
  /** Four covariates drawn in one way, a linear part in both models, and these further parts. */
  private static Data data(
      long seed,
      int n,
      ToDoubleFunction<Random> covariate,
      ToDoubleFunction<double[]> ofTreatment,
      ToDoubleFunction<double[]> ofOutcome) {
    Random random = new Random(seed);
    Data data = new Data(new boolean[n], new double[n], new double[4][n], new double[n]);
    double[] x = new double[4];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < x.length; j++) {
        data.x()[j][i] = x[j] = covariate.applyAsDouble(random);
      }
      data.d()[i] =
          random.nextDouble() < 1 / (1 + Math.exp(-0.4 * x[0] - ofTreatment.applyAsDouble(x)));
      data.y()[i] =
          x[0] + x[3] + (data.d()[i] ? 1 : 0) + ofOutcome.applyAsDouble(x) + random.nextGaussian();
    }
    return data;
  }

  private static List<String> found(Data data) {
    return data.analyse(data.fitted().estimators("adaptive")).adaptation().found();
  }

  @Test
  void itNamesACurveAndAProductInEitherModel() {
    assertThat(found(data(1, 2_000, Random::nextGaussian, x -> 0.5 * x[1] * x[2], x -> 0)))
        .containsExactly("x2:x3");
    assertThat(found(data(1, 2_000, Random::nextGaussian, x -> 0, x -> 0.3 * x[1] * x[1])))
        .containsExactly("x2");
    assertThat(found(data(1, 2_000, Random::nextGaussian, x -> 0, x -> 0.3 * Math.sin(3 * x[2]))))
        .containsExactly("x3");
  }

  @Test
  void itFindsAPairOfIndicatorsAmongManyCopiesOfFewRows() {
    Data data =
        data(
            2,
            100_000,
            random -> random.nextInt(2),
            x -> 0.5 * x[1] * x[2],
            x -> 0.3 * x[1] * x[2]);
    assertThat(found(data)).startsWith("x2:x3");
  }

  @Test
  void theRowsThatItPicksDoNotDependOnTheirOrder() {
    Data data =
        data(
            3,
            60_000,
            Random::nextGaussian,
            x -> 0,
            x -> 0.025 * (x[0] * x[1] + x[1] * x[2] + x[2] * x[3] + x[1] * x[3]));
    assertThat(found(data)).isNotEmpty().isEqualTo(found(data.shuffled(1)));
  }

  @Test
  void modelsThatAreRightSeldomFail() {
    long alarms =
        IntStream.range(0, 200)
            .filter(
                seed ->
                    !found(
                            data(
                                seed,
                                600,
                                random -> Math.exp(random.nextGaussian() / 2) - 1,
                                x -> 0,
                                x -> 0))
                        .isEmpty())
            .count();
    assertThat(alarms).isLessThan(20);
  }

  @Test
  void rareEventsAreNotTakenForAShape() {
    long alarms =
        IntStream.range(0, 100)
            .filter(
                seed -> {
                  Random random = new Random(seed);
                  return !found(
                          data(seed, 2_000, r -> r.nextDouble() < 0.1 ? 1 : 0, x -> -3, x -> 0)
                              .withOutcome(y -> random.nextDouble() < 0.02 ? 1 : 0))
                      .isEmpty();
                })
            .count();
    assertThat(alarms).isLessThan(10);
  }

  @Test
  void withClustersItCountsClusters() {
    Random random = new Random(4);
    double[] shifts = random.doubles(40).toArray();
    Data data = data(4, 4_000, r -> r.nextInt(40), x -> -0.4 * x[0], x -> 3 * shifts[(int) x[1]]);
    MemorySample clustered = data.sample(2, 1);
    assertThat(found(data)).contains("x2");
    assertThat(
            data.analyse(data.fitted().estimators("adaptive"), clustered, clustered.census())
                .adaptation()
                .found())
        .isEmpty();
  }

  @Test
  void aRunThatNamesOtherEstimatorsHasNoScreen() {
    Data data = data(1, 500, Random::nextGaussian, x -> 0, x -> x[1] * x[2]);
    assertThat(data.analyse(data.fitted().estimators("spline")).adaptation()).isNull();
  }
}
