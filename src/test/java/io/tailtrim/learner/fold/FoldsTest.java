package io.tailtrim.learner.fold;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.sample.MemorySample;
import io.tailtrim.study.LearnerOptions;
import io.tailtrim.study.Settings;
import io.tailtrim.testing.Survey;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FoldsTest {
  private static final int N = 3000;

  /** Four kinds of row, each 750 times. */
  private static final Survey CELLS =
      new Survey(
          IntStream.range(0, N).map(i -> i % 2).toArray(),
          new double[N],
          new double[][] {IntStream.range(0, N).mapToDouble(i -> i / 2 % 2).toArray()},
          null,
          null);

  private static DrawnRows pool(Survey survey, MemorySample sample, long seed) {
    TrainingPlan plan =
        TrainingPlan.of(
            survey.layout(),
            survey.layout(),
            sample.census(),
            Settings.DEFAULTS.with(LearnerOptions.SEED, seed));
    return DrawnRows.merge(
        MemoryLearner.draw(plan, sample).stream()
            .map(block -> block.trainingRows().get(0))
            .toList());
  }

  @Test
  void identicalRowsSpreadOverTheFolds() {
    DrawnRows pool = pool(CELLS, CELLS.sample(), 1);

    int[] counts = new int[20];
    for (int i = 0; i < N; i++) {
      counts[
          4 * DrawnBlock.fold(pool.units[i], 0, 5) + 2 * pool.arms[i] + (int) pool.numbers[0][i]]++;
    }

    assertThat(pool.draws).doesNotHaveDuplicates();
    // Four standard deviations around 150.
    assertThat(Arrays.stream(counts)).allMatch(count -> count > 106 && count < 194);
  }

  @Test
  void theDrawsDependOnTheSeedAndNotOnTheOrderOrTheBlocks() {
    Survey survey = CELLS.withOutcome(i -> i % 7);
    Survey reversed = survey.rows(IntStream.range(0, N).map(i -> N - 1 - i).toArray());
    MemorySample whole =
        new MemorySample(
            List.of(
                MemorySample.block(0, reversed.arms(), reversed.y(), reversed.x(), null, null)));

    assertThat(pool(survey, whole, 1))
        .usingRecursiveComparison()
        .isEqualTo(pool(survey, survey.sample(), 1));
    assertThat(pool(survey, whole, 2).draws).doesNotContain(pool(survey, whole, 1).draws);
  }

  @Test
  void theStoppingRowsAndTheQuarterAreWholeClusters() {
    Survey survey = CELLS.clustered(i -> i / 15);
    DrawnRows pool = pool(survey, survey.sample(), 1);

    TrainingSet full = TrainingSet.of(pool, IntStream.range(0, N).toArray(), 9);
    TrainingSet quarter = full.quarter(pool, 9);

    assertThat(clusters(pool, full.stopping()))
        .hasSize(20)
        .doesNotContainAnyElementsOf(clusters(pool, full.fitting()));
    assertThat(clusters(pool, quarter.fitting()))
        .hasSize(45)
        .isSubsetOf(clusters(pool, full.fitting()));
    assertThat(quarter.fitting()).hasSize(45 * 15);
    assertThat(
            IntStream.concat(IntStream.of(quarter.stopping()), IntStream.of(quarter.watching()))
                .toArray())
        .containsExactlyInAnyOrder(full.stopping());
  }

  private static Set<Long> clusters(DrawnRows pool, int[] rows) {
    return Arrays.stream(rows).mapToObj(row -> pool.units[row]).collect(Collectors.toSet());
  }

  @Test
  void theFirstRowsOfABoundedSampleHoldEachArmInItsShare() {
    Survey survey = Survey.random(1, 20_000, 2);
    Survey rare =
        new Survey(
            IntStream.range(0, 20_000).map(i -> i % 40 == 0 ? 1 : 0).toArray(),
            survey.y(),
            survey.x(),
            null,
            null);
    MemorySample sample = rare.sample();
    TrainingPlan plan =
        TrainingPlan.of(
            rare.layout(),
            rare.layout(),
            sample.census(),
            Settings.DEFAULTS.with(LearnerOptions.LEARNER_ROWS, 1000L));
    DrawnRows pool =
        DrawnRows.merge(
            MemoryLearner.draw(plan, sample).stream()
                .map(block -> block.trainingRows().get(0))
                .toList());

    assertThat(Arrays.stream(pool.arms).sum()).isEqualTo(500);
    assertThat(pool.size()).isBetween(1250, 1800);
    assertThat(Arrays.stream(pool.arms).limit(300).sum()).isBetween(70, 130);
  }

  @Test
  void theBaselineTakesMoreRowsThanItsLimitToReachARareArm() {
    DrawnRows pool = pool(CELLS, CELLS.sample(), 1);
    int[] controls = IntStream.range(0, N).filter(row -> pool.arms[row] == 0).toArray();
    int[] treated = IntStream.range(0, N).filter(row -> pool.arms[row] == 1).toArray();
    TrainingSet set = new TrainingSet(controls, treated, new int[0]);

    assertThat(set.baselineRows(pool, N / 2)).isEqualTo(N);
    assertThat(set.baselineRows(pool, N / 2 + 1)).isEqualTo(N / 2 + 1);
  }

  @Test
  void largeArmsGiveWayToTheBound() {
    assertThat(ArmQuota.perArm(new long[] {5000, 40, 900}, 1000)).isEqualTo(480);
    assertThat(ArmQuota.perArm(new long[] {600, 400}, 1000)).isGreaterThanOrEqualTo(600);
  }
}
