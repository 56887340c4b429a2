package io.tailtrim.learner.fold;

import static io.tailtrim.learner.fold.Lessons.TWO_FOLDS;
import static io.tailtrim.learner.fold.Lessons.error;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.learner.tree.Boosting;
import io.tailtrim.result.Json;
import io.tailtrim.result.LearnerFit;
import io.tailtrim.sample.MemorySample;
import io.tailtrim.sample.Slice;
import io.tailtrim.study.ColumnOptions;
import io.tailtrim.study.LearnerOptions;
import io.tailtrim.study.Settings;
import io.tailtrim.testing.Survey;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The learned columns against the functions that made the data. */
class LearningTest {
  private final Random random = new Random(5);

  private double[][] normals(int columns, int n) {
    return IntStream.range(0, columns)
        .mapToObj(j -> IntStream.range(0, n).mapToDouble(i -> random.nextGaussian()).toArray())
        .toArray(double[][]::new);
  }

  /** Two arms, an effect of 1 and standard normal noise. */
  private Survey survey(double[][] x, IntToDoubleFunction logOdds, IntToDoubleFunction untreated) {
    int[] arms =
        IntStream.range(0, x[0].length)
            .map(i -> random.nextDouble() < 1 / (1 + Math.exp(-logOdds.applyAsDouble(i))) ? 1 : 0)
            .toArray();
    return new Survey(
        arms,
        IntStream.range(0, arms.length)
            .mapToDouble(i -> untreated.applyAsDouble(i) + arms[i] + random.nextGaussian())
            .toArray(),
        x,
        null,
        null);
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }

  @Test
  void findsAProductWhoseFactorsHaveNoEffectOfTheirOwn() {
    double[][] x = normals(6, 3000);
    IntToDoubleFunction untreated = i -> 2 * x[0][i] * x[1][i] + Math.abs(x[2][i]);

    Lessons learned = Lessons.of(survey(x, i -> x[0][i] * x[1][i], untreated));

    assertThat(error(learned.prediction(0), untreated)).isLessThan(0.2);
    assertThat(error(learned.prediction(1), i -> untreated.applyAsDouble(i) + 1)).isLessThan(0.2);
    assertThat(error(learned.logOdds(1), i -> x[0][i] * x[1][i])).isLessThan(0.25);
    assertThat(error(learned.quarterPrediction(0), untreated))
        .isGreaterThan(error(learned.prediction(0), untreated));
  }

  @Test
  void steepStraightLogOddsDoNotLevelOffInTheTails() {
    double[][] x = normals(4, 3000);

    double[] learned = Lessons.of(survey(x, i -> 3.6 * x[0][i], i -> 0)).logOdds(1);

    assertThat(
            IntStream.range(0, 3000)
                .filter(i -> Math.abs(x[0][i]) > 2.4)
                .mapToDouble(i -> learned[i] / x[0][i]))
        .isNotEmpty()
        .allMatch(slope -> slope > 2.7);
  }

  @Test
  void aRowsOutcomeNeverReachesItsOwnPredictions() {
    Survey survey = Survey.random(1, 400, 2);
    Lessons before = Lessons.of(survey);

    Lessons after = Lessons.of(survey.withOutcome(i -> i == 7 ? 50 : survey.y()[i]));

    assertThat(after.prediction(0)[7]).isEqualTo(before.prediction(0)[7]);
    assertThat(after.quarterPrediction(1)[7]).isEqualTo(before.quarterPrediction(1)[7]);
    assertThat(after.prediction(0)).isNotEqualTo(before.prediction(0));
  }

  @Test
  void aClustersOutcomesNeverReachItsOwnPredictions() {
    Survey survey = Survey.random(1, 600, 2).clustered(i -> i / 20);
    Lessons before = Lessons.of(survey);

    Lessons after = Lessons.of(survey.withOutcome(i -> survey.y()[i] + (i < 20 ? 50 : 0)));

    assertThat(Arrays.copyOf(after.prediction(1), 20))
        .isEqualTo(Arrays.copyOf(before.prediction(1), 20));
    assertThat(after.prediction(1)).isNotEqualTo(before.prediction(1));
  }

  /** With so few clusters the error varies by a third from one sample to the next. */
  @Test
  void whatClustersShareByChanceIsNotTakenForSignal() {
    assertThat(DoubleStream.generate(this::errorOnChanceClusters).limit(10).average().orElseThrow())
        .isLessThan(0.45);
  }

  private double errorOnChanceClusters() {
    double[][] ofCluster = normals(4, 100);
    double[][] x =
        IntStream.range(0, 3)
            .mapToObj(
                j -> IntStream.range(0, 4000).mapToDouble(i -> ofCluster[j][i / 40]).toArray())
            .toArray(double[][]::new);

    Lessons learned =
        Lessons.of(survey(x, i -> 0, i -> ofCluster[3][i / 40]).clustered(i -> i / 40));

    return error(learned.prediction(0), i -> 0);
  }

  @Test
  void learnsAShiftForEachOfAThousandLevels() {
    double[] shifts = normals(1, 1000)[0];
    int[] levels = IntStream.range(0, 30_000).map(i -> i % 1000).toArray();
    double[][] x = normals(1, levels.length);

    Lessons learned =
        Lessons.of(
            survey(x, i -> shifts[levels[i]], i -> x[0][i] + shifts[levels[i]]), levels, TWO_FOLDS);

    // The mean of the 15 rows that a model sees of a level is off by 0.26.
    assertThat(error(learned.prediction(0), i -> x[0][i] + shifts[levels[i]])).isLessThan(0.3);
    assertThat(error(learned.logOdds(1), i -> shifts[levels[i]])).isLessThan(0.6);
  }

  @Test
  void aGapIsAValueOfItsOwn() {
    double[][] x = normals(2, 2000);
    Arrays.setAll(x[0], i -> i % 4 == 0 ? Double.NaN : x[0][i]);
    IntToDoubleFunction untreated = i -> Double.isNaN(x[0][i]) ? 3 + x[1][i] : x[0][i];

    assertThat(error(Lessons.of(survey(x, i -> 0, untreated)).prediction(0), untreated))
        .isLessThan(0.2);
  }

  @Test
  void followsTheSamplingWeightsAndNotTheirUnit() {
    Survey survey = survey(normals(1, 3000), i -> 0, i -> i % 2);

    Lessons learned = Lessons.of(survey.weighted(i -> i % 2 == 1 ? 9 : 1));

    assertThat(mean(learned.prediction(0))).isCloseTo(0.9, within(0.12));
    assertThat(Lessons.of(survey.weighted(i -> i % 2 == 1 ? 6300 : 700)).prediction(0))
        .containsExactly(learned.prediction(0), within(1e-9));
  }

  @Test
  void predictsEveryArmForRowsWithAndWithoutAnOutcome() {
    double[][] x = normals(2, 4000);
    int[] arms = IntStream.range(0, 4000).map(i -> i % 20).toArray();
    Survey survey =
        new Survey(arms, new double[4000], x, null, null)
            .withOutcome(
                i ->
                    i % 7 == 0
                        ? Double.NaN
                        : 100 + arms[i] + x[0][i] + 0.3 * random.nextGaussian());

    Lessons learned = Lessons.of(survey);

    for (int arm : new int[] {0, 1, 19}) {
      assertThat(error(learned.prediction(arm), i -> 100 + arm + x[0][i])).isLessThan(0.1);
    }
    assertThat(error(learned.logOdds(19), i -> 0)).isLessThan(0.4);
  }

  @Test
  void theBoundOnRowsLeavesTheOddsOfARareArmRight() {
    double[][] x = normals(1, 40_000);
    Survey survey = survey(x, i -> x[0][i] - 4.5, i -> 0);

    Lessons learned = Lessons.of(survey, null, TWO_FOLDS.with(LearnerOptions.LEARNER_ROWS, 1000L));

    assertThat(learned.learning().fit(null).bounded()).isTrue();
    assertThat(learned.learning().fit(null).trainingRows()).isEqualTo(1000);
    // Among the rows kept, the log-odds are higher by about 3.4.
    assertThat(mean(learned.logOdds(1))).isCloseTo(-4.5, within(0.25));
  }

  @Test
  void aCovariateFarFromZeroAndAnOutcomeInAnyUnitAreLearnedAlike() {
    double[][] x = normals(1, 1000);
    Survey plain = survey(x, i -> 0, i -> 3 * x[0][i]);
    double[][] far = {Arrays.stream(x[0]).map(value -> 1e9 + value).toArray()};

    Lessons learned =
        Lessons.of(
            new Survey(plain.arms(), plain.y(), far, null, null)
                .withOutcome(i -> 1e-30 * plain.y()[i]));

    assertThat(error(learned.prediction(0), i -> 3e-30 * x[0][i])).isLessThan(0.2e-30);
  }

  @Test
  void aConstantOutcomeIsPredictedExactlyAndABinaryOneStaysAProbability() {
    Survey survey = Survey.random(2, 300, 2);

    assertThat(Lessons.of(survey.withOutcome(i -> 4)).prediction(1)).containsOnly(4);
    assertThat(
            Arrays.stream(
                Lessons.of(survey.withOutcome(i -> survey.x()[0][i] > 1 ? 1 : 0)).prediction(1)))
        .allMatch(p -> p > 0 && p < 1);
  }

  @Test
  void theQuarterLearnsTheShiftOfAnArmOfTwelveRows() {
    double[][] x = normals(1, 400);
    int[] arms = IntStream.range(0, 400).map(i -> i < 12 ? 1 : 0).toArray();
    Survey survey =
        new Survey(arms, new double[400], x, null, null)
            .withOutcome(i -> 100 * arms[i] + random.nextGaussian());

    for (long seed = 1; seed <= 4; seed++) {
      Lessons learned = Lessons.of(survey, null, TWO_FOLDS.with(LearnerOptions.SEED, seed));

      assertThat(error(learned.quarterPrediction(1), i -> 100)).isLessThan(3);
    }
  }

  @Test
  void refusesAnArmThatLiesInOneCluster() {
    Survey survey = Survey.random(3, 300, 2);

    Lessons learned = Lessons.of(survey.clustered(i -> survey.arms()[i] == 1 ? -1 : i));

    assertThat(learned.learning().refusal(new Slice(null, 0)))
        .contains("\"1\"", "too few rows or clusters to cross-fit");
  }

  @Test
  void thePredictorScoresNewRowsTheSameAfterSaving() {
    double[][] x = normals(2, 3000);
    int[] levels = IntStream.range(0, 3000).map(i -> i % 40).toArray();
    Survey survey =
        survey(x, i -> Math.sin(2 * x[0][i] + x[1][i]) + (levels[i] < 20 ? 1 : -1), i -> 0);
    LogOddsPredictor predictor = Lessons.of(survey, levels, TWO_FOLDS).learning().predictor(null);

    LogOddsPredictor read =
        Json.read(Json.write(predictor), LogOddsPredictor.class, "the predictor");

    for (double[] row : new double[][] {{0.7, 0}, {Double.NaN, -1}, {1e300, 2}}) {
      for (String level : new String[] {"level 3", "level 39", "never seen"}) {
        assertThat(read.logOdds(row, new String[] {level}))
            .isEqualTo(predictor.logOdds(row, new String[] {level}));
        assertThat(read.logOdds(row, new String[] {level})[0]).isBetween(-5.0, 5.0);
      }
    }
    assertThat(read.logOdds(new double[] {0.7, 0}, new String[] {"level 3"})[0])
        .isCloseTo(Math.sin(1.4) + 1, within(0.9));
  }

  @Test
  void fewerFoldsAreUsedOnlyWhereEveryArmStillFillsItsShareOfTheBound() {
    double[][] x = normals(1, 3000);
    Survey even = survey(x, i -> x[0][i], i -> 0);
    Function<Survey, LearnerFit> fit =
        survey ->
            Lessons.of(survey, null, Settings.DEFAULTS.with(LearnerOptions.LEARNER_ROWS, 1000L))
                .learning()
                .fit(null);

    assertThat(fit.apply(even))
        .extracting(LearnerFit::folds, LearnerFit::trainingRows)
        .containsExactly(2, 1000L);
    // Some 850 treated rows leave 570 outside one of three folds, and 425 outside one of two.
    assertThat(fit.apply(survey(x, i -> -0.93, i -> 0)).folds()).isEqualTo(3);
    assertThat(fit.apply(survey(x, i -> -2, i -> 0)).folds()).isEqualTo(5);
  }

  @Test
  void onALargeTableNetworksFollowAWaveInBothModelsAndInTheEffect() {
    double[][] x = normals(3, 36_000);
    IntToDoubleFunction wave = i -> 2 * Math.sin(x[0][i] + x[1][i] - x[2][i]);
    Survey survey = survey(x, wave, wave);
    Arrays.setAll(survey.y(), i -> survey.y()[i] - survey.arms()[i] * wave.applyAsDouble(i) / 2);

    Lessons learned = Lessons.of(survey);

    // The wave's deviation is 1.4.
    assertThat(learned.learning().predictor(null).hasNetwork()).isTrue();
    assertThat(error(learned.logOdds(1), wave)).isLessThan(0.25);
    assertThat(error(learned.prediction(0), wave)).isLessThan(0.15);
    assertThat(error(learned.prediction(1), i -> 1 + wave.applyAsDouble(i) / 2)).isLessThan(0.15);
  }

  /** A full model that is told how much it has to learn from, so that the test can be small. */
  private BoostedModel fullModel(
      Survey survey, ModelFit.Amount amount, UnaryOperator<ModelFit.Fitted> quarter) {
    MemorySample sample = survey.sample();
    TrainingPlan plan =
        TrainingPlan.of(survey.layout(), survey.layout(), sample.census(), TWO_FOLDS);
    DrawnRows pool =
        DrawnRows.merge(
            MemoryLearner.draw(plan, sample).stream()
                .map(block -> block.trainingRows().get(0))
                .toList());
    ModelFit models =
        new ModelFit(
            plan,
            plan.subgroups().get(0).armRows(),
            pool,
            FeatureEncoding.of(pool),
            plan.jobs(0).get(0).target(),
            0,
            amount,
            1);
    TrainingSet set = TrainingSet.of(pool, IntStream.range(0, pool.size()).toArray(), 1);
    ModelFit.Fitted full = models.full(set, Optional.of(quarter.apply(models.quarter(set))));
    assertThat(full.xgboostVersion()).isNotNull();
    return full.model();
  }

  @Test
  void onlyAnAmpleTablesModelLeavesOutThePartsThatFailedInItsQuarter() {
    double[][] x = normals(4, 8_000);
    Survey survey =
        survey(
            x,
            i -> 0,
            i ->
                3 * Math.floorMod((int) Math.floor(6 * x[0][i]), 2)
                    + 4 * Math.sin(x[1][i] + x[2][i] - x[3][i]));
    UnaryOperator<ModelFit.Fitted> failed =
        quarter ->
            new ModelFit.Fitted(
                new BoostedModel(0, 1, null, Boosting.Grown.NONE.trees(), null, null),
                quarter.xgboostVersion(),
                true);

    for (BoostedModel whole :
        List.of(
            fullModel(survey, ModelFit.Amount.AMPLE, quarter -> quarter),
            fullModel(survey, ModelFit.Amount.LARGE, failed))) {
      assertThat(whole.blend()).isNotNull();
      assertThat(whole.trees().isEmpty()).isFalse();
    }
    BoostedModel spared = fullModel(survey, ModelFit.Amount.AMPLE, failed);
    assertThat(spared.blend()).isNull();
    assertThat(spared.trees().isEmpty()).isTrue();
  }

  @Test
  void aTableIsAmpleOnlyIfItsSmallestArmIs() {
    assertThat(ModelFit.Amount.of(900_000, 300_000)).isEqualTo(ModelFit.Amount.AMPLE);
    assertThat(ModelFit.Amount.of(900_000, 2_000)).isEqualTo(ModelFit.Amount.LARGE);
  }

  @Test
  void anAbsentArmDoesNotChangeTheFoldsAndClustersKeepThemAll() {
    Settings bounded = Settings.DEFAULTS.with(LearnerOptions.LEARNER_ROWS, 1000L);

    assertThat(SubgroupPlan.folds(new long[] {1000, 0, 1000}, bounded)).isEqualTo(2);
    assertThat(SubgroupPlan.folds(new long[] {800, 0, 1000}, bounded)).isEqualTo(3);
    assertThat(
            SubgroupPlan.folds(
                new long[] {1000, 1000}, bounded.with(ColumnOptions.CLUSTER, "ward")))
        .isEqualTo(5);
  }
}
