package io.tailtrim.estimator;

import static io.tailtrim.testing.Estimates.assertClose;
import static io.tailtrim.testing.Estimates.assertSame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.Study;
import io.tailtrim.result.Analysis;
import io.tailtrim.result.Estimate;
import io.tailtrim.sample.Arms;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Tile;
import io.tailtrim.sample.View;
import io.tailtrim.testing.Estimates;
import io.tailtrim.testing.Survey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What weights, clusters, scales and outcome models must and must not change. */
class DesignPropertiesTest {
  private static final Survey PLAIN = Survey.random(81, 900, 2);
  private static final Survey THREE = Survey.random(82, 900, 3);

  @Test
  void oneRowInEachClusterChangesOnlyTheFactorAndTheQuantile() {
    Analysis independent = PLAIN.first(PLAIN.study());
    Analysis clustered = PLAIN.clustered(i -> i).first(PLAIN.study());
    assertThat(clustered.rows().clusters()).isEqualTo(900);
    assertThat(Estimates.codes(clustered)).doesNotContain("few-clusters");
    for (Estimate plain : independent.estimates()) {
      Estimate got = Estimates.of(clustered, plain.estimator());
      assertClose(got.estimate(), plain.estimate(), 1e-12, plain.estimator());
      if (plain.estimator().startsWith("adaptive")) {
        // Its own degrees of freedom and leverages take the place of both.
        assertClose(got.stdError(), plain.stdError(), 1e-10, plain.estimator());
        assertClose(got.ciHigh(), plain.ciHigh(), 1e-10, plain.estimator());
        continue;
      }
      double factor = Math.sqrt(900 / 899.0);
      if (plain.tail() != null) {
        assertClose(
            got.tail().asymptoticStdError(),
            factor * plain.tail().asymptoticStdError(),
            1e-10,
            plain.estimator());
      } else if (plain.estimator().startsWith("spline")) {
        // The allowance does not come from the rows, and is not scaled.
        assertThat(got.stdError() / plain.stdError()).isStrictlyBetween(1.0, factor + 1e-12);
      } else {
        assertClose(got.stdError(), factor * plain.stdError(), 1e-10, plain.estimator());
      }
      // Student's 97.5% point with 899 degrees of freedom, by the Cornish-Fisher series.
      assertClose(
          (got.ciHigh() - got.estimate()) / got.stdError(), 1.9626063, 1e-7, plain.estimator());
    }
  }

  @Test
  void fewClustersAreCountedInEachArm() {
    Analysis analysis =
        PLAIN.clustered(i -> PLAIN.arms()[i] == 1 ? i % 7 : 7 + i % 50).first(PLAIN.study());
    assertThat(analysis.rows().clusters()).isEqualTo(57);
    assertThat(analysis.warnings())
        .anySatisfy(
            w ->
                assertThat(w.message())
                    .contains("57 clusters, 7 with treated rows and 50 with controls"));
    assertThat(PLAIN.clustered(i -> 3).first(PLAIN.study()).estimates())
        .allSatisfy(e -> assertThat(e.note()).contains("one cluster"));
  }

  @Test
  void theUnitOfTheWeightsNeverMatters() {
    Survey gaps = THREE.withGaps();
    for (String missing : List.of("drop", "weight")) {
      Study.Builder study = THREE.study().missingOutcomes(missing);
      Analysis expected = gaps.weighted(i -> 1 + i % 5).analyse(study).get(1);
      Analysis scaled = gaps.weighted(i -> 1e7 * (1 + i % 5)).analyse(study).get(1);
      assertSame(scaled, expected, 1e-10);
      assertClose(
          scaled.overlap().treated().largestWeight(),
          expected.overlap().treated().largestWeight(),
          1e-10,
          "weight");
    }
    assertSame(PLAIN.weighted(i -> 0.003).first(PLAIN.study()), PLAIN.first(PLAIN.study()), 1e-10);
  }

  @ParameterizedTest
  @ValueSource(strings = {"linear", "logit", "poisson"})
  void aWholeWeightGivesTheEstimateOfThatManyCopies(String model) {
    Survey gaps = THREE.withGaps();
    Study.Builder study =
        THREE
            .study()
            .outcomeModel(model)
            .missingOutcomes("weight")
            .estimators("hajek,hajek-att,hajek-atc,overlap,regression,ipwra,aipw,aipw-att,ipw");
    Analysis weighted = gaps.weighted(i -> 1 + i % 3).first(study);
    Analysis copied =
        gaps.rows(
                IntStream.range(0, 900)
                    .flatMap(i -> IntStream.generate(() -> i).limit(1 + i % 3))
                    .toArray())
            .first(study);
    for (Estimate estimate : copied.estimates()) {
      assertThat(estimate.estimate()).isNotNull();
      assertClose(
          Estimates.of(weighted, estimate.estimator()).estimate(),
          estimate.estimate(),
          1e-9,
          estimate.estimator());
    }
    assertClose(
        weighted.balance().get(0).treatedMeanBefore(),
        copied.balance().get(0).treatedMeanBefore(),
        1e-10,
        "before");
    assertClose(
        weighted.balance().get(0).controlMeanAfter(),
        copied.balance().get(0).controlMeanAfter(),
        1e-9,
        "after");
  }

  @Test
  void scatteredGapsGiveWhatTheOtherRowsAloneWould() {
    Survey gaps = Survey.random(83, 5_000, 2).withGaps();
    assertSame(
        gaps.first(gaps.study()),
        gaps.rows(IntStream.range(0, 5_000).filter(i -> !Double.isNaN(gaps.y()[i])).toArray())
            .first(gaps.study()),
        1e-10);
    List<Integer> sizes = new ArrayList<>();
    new View(null, 0, Arms.TWO.keys(), 1)
        .read(gaps.sample().blocks().get(0), tile -> sizes.add(tile.size()));
    assertThat(sizes).filteredOn(size -> size < Tile.CAPACITY).hasSize(2);
  }

  @Test
  void whatHasNoMeaningAmongSeveralArmsSaysSo() {
    Analysis analysis = THREE.first(THREE.study());
    assertThat(analysis.estimates())
        .filteredOn(e -> e.estimate() == null)
        .extracting(Estimate::estimator)
        .containsExactly("crump", "capped", "trim-propensity", "trim-propensity-few");
    Layout layout = THREE.layout();
    Analysis unnamed =
        THREE
            .analyse(
                THREE.study().estimators("hajek-att"),
                layout.withArms(new Arms(layout.arms().keys(), layout.arms().labels(), Arms.NONE)))
            .get(0);
    assertThat(unnamed.estimates().get(0).note()).contains("--treated");
  }

  @ParameterizedTest
  @ValueSource(strings = {"linear", "logit", "poisson"})
  void aRatioToAnArmWithNoEventsHasAReason(String model) {
    Survey none = PLAIN.withOutcome(i -> PLAIN.arms()[i] == 0 ? 0 : Math.rint(PLAIN.y()[i]));
    Analysis analysis =
        none.first(
            none.study().estimators("hajek,aipw,spline,ipw").scale("ratio").outcomeModel(model));
    assertThat(analysis.estimates()).extracting(Estimate::estimate).containsOnlyNulls();
    assertThat(analysis.estimates().subList(0, 3))
        .allSatisfy(e -> assertThat(e.note()).contains("control mean is 0"));
    assertThat(Estimates.of(analysis, "ipw").note()).contains("only a difference");
  }

  @Test
  void anOutcomeOutsideTheModelsRangeIsRefusedByName() {
    Survey wide = PLAIN.withOutcome(i -> i == 7 ? -0.25 : i == 8 ? 3 : PLAIN.y()[i]);
    assertThat(wide.first(wide.study().outcomeModel("poisson")).error())
        .contains("poisson", "\"y\" holds -0.25");
    assertThat(
            wide.withOutcome(i -> Math.abs(wide.y()[i]))
                .first(wide.study().outcomeModel("logit"))
                .error())
        .contains("from 0 to 1", "holds 3");
  }

  @Test
  void aModelThatSeparatesWithinAnArmSaysSo() {
    Survey split =
        PLAIN.withOutcome(
            i -> PLAIN.arms()[i] == 1 ? (PLAIN.x()[1][i] > 0.2 ? 1 : 0) : Math.rint(PLAIN.y()[i]));
    Estimate estimate = Estimates.of(split.first(split.study().outcomeModel("logit")), "aipw");
    assertThat(estimate.note()).contains("separates", "x2");
    assertThat(estimate.means().treated().estimate())
        .isCloseTo(Arrays.stream(PLAIN.x()[1]).filter(x -> x > 0.2).count() / 900.0, within(0.01));
  }

  @Test
  void thePoissonFitDoesNotDependOnTheOutcomesUnit() {
    Study.Builder study =
        PLAIN.study().estimators("regression,aipw,ipwra").outcomeModel("poisson").scale("ratio");
    assertSame(PLAIN.withOutcome(i -> 1e-12 * PLAIN.y()[i]).first(study), PLAIN.first(study), 1e-9);
  }
}
