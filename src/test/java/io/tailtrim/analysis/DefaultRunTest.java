package io.tailtrim.analysis;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.Study;
import io.tailtrim.Tailtrim;
import io.tailtrim.UsageException;
import io.tailtrim.ml.TailtrimEstimator;
import io.tailtrim.ml.TailtrimModel;
import io.tailtrim.result.Analysis;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.Warning;
import io.tailtrim.testing.Cli;
import io.tailtrim.testing.Data;
import io.tailtrim.testing.Estimates;
import io.tailtrim.testing.TestSpark;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The default run on Spark, where a product of two covariates confounds an effect of 1. */
class DefaultRunTest {
  private static final int ROWS = 1_500;

  private static Dataset<Row> confounded() {
    Random random = new Random(8);
    Data data =
        new Data(new boolean[ROWS], new double[ROWS], new double[3][ROWS], new double[ROWS]);
    for (int i = 0; i < ROWS; i++) {
      for (double[] column : data.x()) {
        column[i] = random.nextGaussian();
      }
      double product = data.x()[0][i] * data.x()[1][i];
      data.p()[i] = 1 / (1 + Math.exp(-0.7 * product));
      data.d()[i] = random.nextDouble() < data.p()[i];
      data.y()[i] = 5 + product + data.x()[2][i] + (data.d()[i] ? 1 : 0) + random.nextGaussian();
    }
    return data.frame();
  }

  private static Study.Builder study() {
    return Study.builder().outcome("y").treatment("d").covariates("x1", "x2", "x3").folds(3);
  }

  private static Analysis run(Dataset<Row> rows, Study.Builder study) {
    return Tailtrim.estimate(rows, study.build()).findings().analyses().get(0);
  }

  private static void assertNear(Analysis analysis, double truth) {
    Estimate quoted = analysis.quoted().orElseThrow();
    assertThat(quoted.estimator()).startsWith("adaptive");
    assertThat(quoted.estimate()).isCloseTo(truth, within(0.2 * truth));
    assertThat(truth).isBetween(quoted.ciLow(), quoted.ciHigh());
  }

  @Test
  void itLearnsWhatTheTermsMissAndLeavesTheOtherEstimatesAlone() {
    Analysis learned = run(confounded(), study());
    Analysis named = run(confounded(), study().folds(5).adapt("never"));
    assertNear(learned, 1);
    double alone = Estimates.of(named, "adaptive").estimate();
    assertThat(alone).isGreaterThan(1.4);
    assertThat(learned.adaptation().withNamedTerms()).isEqualTo(alone);
    assertThat(learned.adaptation().found()).first().isEqualTo("x1:x2");
    assertThat(List.of(learned.adaptation().treatment(), learned.adaptation().outcome()))
        .containsOnly("learned");
    assertThat(learned.recommendedReason())
        .startsWith(
            "Treatment and outcome both follow the product of x1 and x2 that your terms leave out, so both models were learned. With your terms alone the estimate is 1.");
    assertThat(learned.estimates().get(0).estimator()).isEqualTo("bias-corrected");
    assertThat(learned.estimates().subList(0, 8)).isEqualTo(named.estimates().subList(0, 8));
    assertThat(learned.propensity()).isEqualTo(named.propensity());
  }

  @Test
  void eachSubgroupGetsWhatItWouldAloneInAnyOrderAndWithTheArmsSwapped() {
    Dataset<Row> bent = confounded().withColumn("g", expr("'bent'"));
    Dataset<Row> straight =
        confounded()
            .withColumn("y", expr("y - x1 * x2"))
            .withColumn("d", expr("id % 2"))
            .withColumn("g", expr("'straight'"));
    List<Analysis> both =
        Tailtrim.estimate(straight.union(bent).repartition(5), study().by("g").build())
            .findings()
            .analyses();
    Estimates.assertSame(both.get(0), run(bent, study()), 1e-8);
    Estimates.assertSame(both.get(1), run(straight, study()), 1e-8);
    assertThat(both).extracting(Analysis::recommended).containsOnly("adaptive");
    assertThat(both)
        .extracting(one -> one.adaptation().outcome())
        .containsExactly("learned", "linear");
    assertThat(both.get(1).learner()).isNull();
    assertThat(run(bent, study().treated("0")).quoted().orElseThrow().estimate())
        .isCloseTo(-both.get(0).quoted().orElseThrow().estimate(), within(0.05));
  }

  @Test
  void theLearnedEstimateIgnoresUnitsAndTheNamesOfLevels() {
    Study.Builder study = study().covariates("x1", "x2", "x3", "level");
    Estimates.assertSame(
        run(
            confounded()
                .selectExpr(
                    "y",
                    "d",
                    "x1 * 1000 AS x1",
                    "x2 + 50 AS x2",
                    "x3",
                    "concat('z', 9 - id % 4) AS level"),
            study.estimators("adaptive")),
        run(confounded().withColumn("level", expr("concat('a', id % 4)")), study),
        1e-6);
  }

  @Test
  void itLearnsWithWeightsClustersGapsAndARatio() {
    Dataset<Row> rows =
        confounded()
            .withColumn("w", expr("1 + id % 3 / 2"))
            .withColumn("site", expr("id % 150"))
            .withColumn("x3", expr("if(id % 11 = 0, null, x3)"))
            .withColumn("y", expr("if(id % 13 = 0, null, y)"));
    Analysis analysis =
        run(
            rows,
            study()
                .weights("w")
                .cluster("site")
                .missing("indicate")
                .missingOutcomes("weight")
                .scale("ratio")
                .estimand("att"));
    // Among the treated the product averages about 0.28.
    assertNear(analysis, 6.28 / 5.28);
    assertThat(analysis.recommended()).isEqualTo("adaptive-att");
    assertThat(analysis.weightedFor()).isEqualTo("att");
    assertThat(analysis.adaptation().outcome()).isEqualTo("learned");
  }

  @Test
  void itLearnsWithThreeArms() {
    Dataset<Row> rows = confounded().withColumn("d", expr("d * (1 + id % 2)"));
    assertThat(Tailtrim.estimate(rows, study().control("0").build()).findings().analyses())
        .hasSize(2)
        .allSatisfy(analysis -> assertNear(analysis, 1));
  }

  @Test
  void suppliedScoresAreKept() {
    Analysis analysis =
        run(
            confounded(),
            study()
                .covariates()
                .propensity("p")
                .outcomeCovariates("x1", "x2", "x3")
                .adapt("always"));
    assertNear(analysis, 1);
    assertThat(analysis.adaptation().treatment()).isEqualTo("supplied");
    assertThat(analysis.adaptation().outcome()).isEqualTo("learned");
  }

  @Test
  void theScoresAndThePipelineStageKeepTheNamedPropensity(@TempDir Path folder) {
    String file = folder.resolve("rows").toString();
    confounded().write().parquet(file);
    Cli.line(
            "estimate --outcome y --treatment d --covariates x1,x2,x3 --folds 3 --scores --id id --json --input",
            file,
            "--output",
            folder.resolve("out"))
        .json();
    TailtrimModel model = new TailtrimEstimator().setStudy(study().build()).fit(confounded());
    assertNear(model.result().findings().analyses().get(0), 1);
    TestSpark.assertClose(
        TestSpark.session()
            .read()
            .parquet(folder.resolve("out/scores.parquet").toString())
            .selectExpr("id", "propensity + 0 AS p")
            .orderBy("id"),
        model.transform(confounded()).selectExpr("id", "propensity + 0 AS p").orderBy("id"),
        1e-9);
  }

  @Test
  void anArmTooSmallToLearnFromKeepsTheNamedTermsAndSaysSo() {
    Analysis analysis = run(confounded().where("d = 0 or id < 16"), study());
    assertThat(analysis.recommended()).isEqualTo("adaptive");
    assertThat(analysis.adaptation().outcome()).isEqualTo("linear");
    assertThat(analysis.recommendedReason())
        .contains("your terms had to be used as they are", "the learner needs at least 10");
  }

  @Test
  void withoutAValueNothingIsRecommended() {
    Analysis analysis =
        run(confounded().where("id < 400").withColumn("d", expr("if(id < 4, 1, 0)")), study());
    assertThat(analysis.recommended()).isNull();
    assertThat(analysis.quoted().orElseThrow().estimate()).isNull();
    assertThat(analysis.recommendedReason())
        .contains("adaptive has no value", "--outcome-covariates");
    assertThat(analysis.warnings())
        .noneMatch(warning -> warning.message().contains("The recommended estimate"));
  }

  @Test
  void poorOverlapAlsoGivesTheEffectThatCanBeAnswered() {
    Data data = Data.random(2, 2_000, 3);
    Analysis analysis = data.analyse(data.fitted().adapt("never"));
    Estimate answerable = analysis.adaptation().answerable();
    Estimate asked =
        data.analyse(data.fitted().adapt("never").estimand(answerable.estimand()))
            .quoted()
            .orElseThrow();
    assertThat(answerable.ciLow()).isEqualTo(asked.ciLow());
    assertThat(answerable.stdError()).isLessThan(analysis.quoted().orElseThrow().stdError());
  }

  private static String warning(Analysis analysis, Warning.Code code) {
    return analysis.warnings().stream()
        .filter(warning -> warning.code() == code)
        .findFirst()
        .orElseThrow()
        .message();
  }

  @Test
  void anOutcomeModelWithTooManyTermsLeavesTheOtherEstimates() {
    Dataset<Row> rows =
        confounded()
            .selectExpr(
                "*",
                "concat('a', id % 700) AS a",
                "concat('b', id % 701) AS b",
                "concat('c', id % 702) AS c");
    Analysis analysis = run(rows, study().outcomeCovariates("a", "b", "c"));
    assertThat(Estimates.of(analysis, "hajek").estimate()).isNotNull();
    assertThat(analysis.recommendedReason()).contains("adaptive has no value", "limit is 2000");
    assertThat(analysis.adaptation().summary()).doesNotContain("found none");
  }

  @Test
  void fewClustersDoNotBlindTheScreen() {
    Analysis analysis =
        run(confounded().withColumn("site", expr("id % 6")), study().cluster("site"));
    assertNear(analysis, 1);
  }

  @Test
  void adaptiveIsSaidToAdjustOnlyForWhatItsOutcomeModelHas() {
    Dataset<Row> rows = Data.random(2, 1_000, 4).frame();
    Supplier<Study.Builder> plain = () -> study().folds(5).adapt("never");
    assertThat(warning(run(rows, plain.get()), Warning.Code.IMBALANCE)).contains("also adjusts");
    for (Study.Builder study :
        List.of(plain.get().covariates("x2").balance("x1"), plain.get().outcomeCovariates("x3"))) {
      assertThat(warning(run(rows, study), Warning.Code.IMBALANCE))
          .contains("x1")
          .doesNotContain("also adjusts");
    }
  }

  @Test
  void poorOverlapSaysWhenOnlyTheLearnedScoresShowIt() {
    Analysis analysis =
        run(confounded().withColumn("d", expr("if(x1 * x2 + x3 / 5 > 0, 1, 0)")), study());
    assertThat(warning(analysis, Warning.Code.POOR_OVERLAP))
        .startsWith("By the learned model of the treatment, ");
  }

  @Test
  void withSeveralArmsPoorOverlapSuggestsOnlyAnEstimandThatHasAValue() {
    Dataset<Row> rows = Data.random(2, 1_000, 4).frame().withColumn("d", expr("d * (1 + id % 2)"));
    assertThat(
            warning(
                run(rows, study().folds(5).adapt("never").control("0")), Warning.Code.POOR_OVERLAP))
        .contains("--estimand ato")
        .doesNotContain("--estimand att");
  }

  @Test
  void optionsThatCannotApplyAreRefused() {
    Map.of(
            "--target rows applies only to adaptive",
                study().folds(5).estimators("hajek").target("rows"),
            "--adapt always applies only to adaptive",
                study().folds(5).estimators("hajek").adapt("always"),
            "--folds tunes the learner", study().adapt("never"),
            "--learner boosted or --adapt never", study().learner("boosted").adapt("never"),
            "--estimators adaptive-ato,adaptive", study().estimand("ato").benchmark("x1"),
            "Name adaptive-att first", study().estimators("adaptive").estimand("att"))
        .forEach(
            (message, study) ->
                assertThatThrownBy(() -> run(confounded(), study))
                    .isInstanceOf(UsageException.class)
                    .hasMessageContaining(message));
  }
}
