package io.tailtrim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailtrim.report.RichExamples;
import io.tailtrim.result.Json;
import io.tailtrim.testing.Data;
import io.tailtrim.testing.Estimates;
import io.tailtrim.testing.TestSpark;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The public API. */
class TailtrimTest {
  private static final Data DATA = Data.random(71, 500, 1);

  @Test
  void leavesTheSessionAsItWasEvenWhenItFails() {
    SparkSession spark = TestSpark.session();
    Dataset<Row> rows = DATA.frame();
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Object settings = spark.conf().getAll();
    Set<Integer> cached = Set.copyOf(context.getPersistentRDDs().keySet());
    Tailtrim.estimate(rows, DATA.fitted().solver("mllib").build());
    assertThatThrownBy(() -> Tailtrim.estimate(rows, DATA.fitted().treatment("id").build()))
        .isInstanceOf(DataException.class);
    assertThatThrownBy(() -> Tailtrim.estimate(rows, DATA.fitted().maxIterations(1).build()))
        .isInstanceOf(DataException.class);
    assertThat(context.getPersistentRDDs().keySet()).isSubsetOf(cached);
    assertThat((Object) spark.conf().getAll()).isEqualTo(settings);
    assertThat(spark.sparkContext().isStopped()).isFalse();
  }

  @Test
  void twoThreadsGetTheirOwnAnswers() throws Exception {
    Dataset<Row> rows = DATA.frame();
    List<String> links = List.of("logit", "probit");
    ExecutorService threads = Executors.newFixedThreadPool(2);
    try {
      List<Future<Result>> results =
          links.stream()
              .map(
                  link ->
                      threads.submit(
                          () ->
                              Tailtrim.estimate(
                                  rows, DATA.fitted().adapt("never").link(link).build())))
              .toList();
      for (int i = 0; i < links.size(); i++) {
        Estimates.assertSame(
            results.get(i).get().findings().analyses().get(0),
            DATA.analyse(DATA.fitted().link(links.get(i))),
            1e-11);
      }
    } finally {
      threads.shutdownNow();
    }
  }

  @Test
  void theResultIsTheSameAsEffectsAsAFrameAndAsJson() {
    Result result =
        Tailtrim.estimate(
            DATA.frame().selectExpr("*", "if(id = 0, 'alone', 'rest') AS g"),
            DATA.fitted().by("g").estimators("hajek-att", "ipw").build());
    assertThat(result.headline().group()).hasValue("rest");
    assertThat(result.headline().estimand()).isEqualTo("att");
    assertThat(result.failures())
        .singleElement()
        .asString()
        .contains("subgroup alone", "Only one arm");
    List<Row> rows = result.toDataFrame(TestSpark.session()).collectAsList();
    assertThat(rows)
        .extracting(row -> row.<Double>getAs("estimate"))
        .containsExactly(
            null,
            result.headline().estimate().getAsDouble(),
            result.effects().get(1).estimate().getAsDouble());
    assertThat(Result.fromJson(result.toJson()).findings()).isEqualTo(result.findings());
  }

  @Test
  void theFrameAndTheEffectsCarryWhatTheResultHolds() {
    Result result = new Result(RichExamples.difference());
    Effect effect = result.recommended();
    assertThat(result.headline().estimator()).isEqualTo("bias-corrected");
    assertThat(result.headline().recommendedReason()).isEmpty();
    assertThat(List.of(effect.estimator(), effect.arm(), effect.scale()))
        .containsExactly("spline", "yes", "difference");
    assertThat(effect.recommendedReason()).hasValue(RichExamples.REASON);
    assertThat(
            List.of(
                effect.treatedMean(),
                effect.treatedMeanStdError(),
                effect.controlMean(),
                effect.controlMeanStdError(),
                effect.learnerBias(),
                effect.robustnessValue()))
        .extracting(OptionalDouble::getAsDouble)
        .containsExactly(7.0, 0.125, 5.0, 0.1, 0.04, 0.181);
    Effect ratio = new Result(RichExamples.ratio(2)).recommended();
    assertThat(ratio.eValue()).hasValue(3.41);
    assertThat(ratio.eValueInterval()).hasValue(1);

    SparkSession spark = TestSpark.session();
    Dataset<Row> frame = result.toDataFrame(spark);
    assertThat(frame.columns())
        .startsWith(
            "outcome",
            "group",
            "estimator",
            "estimand",
            "estimate",
            "std_error",
            "ci_low",
            "ci_high",
            "p_value",
            "rows_used",
            "warnings",
            "note",
            "arm");
    Dataset<Row> quoted =
        frame.where("recommended").select("estimator", "treated_mean", "clusters");
    String expected = "SELECT 'spline' estimator, %sD treated_mean, 100L clusters";
    TestSpark.assertSameRows(spark.sql(expected.formatted(7)), quoted);
    assertThatThrownBy(() -> TestSpark.assertSameRows(spark.sql(expected.formatted(5)), quoted))
        .isInstanceOf(AssertionError.class);
  }

  @Test
  void aResultsSettingsRunItAgainThroughTheJsonEntryPoint() {
    Result first =
        Tailtrim.estimate(
            DATA.frame(),
            DATA.fitted()
                .covariates("x1,x2^2")
                .link("laplace")
                .tailIndex("common")
                .tailRange(1, 9)
                .build());
    Result second =
        Result.fromJson(
            Tailtrim.estimateJson(
                DATA.frame(), Json.tree(first.findings()).get("settings").toString()));
    assertThat(second.findings().analyses()).isEqualTo(first.findings().analyses());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"tail_index\": \"common\" | tail_index",
        "\"trim\": 2.5 | trim",
        "\"link\": \"cauchit\" | link",
        "\"level\": 95 | --level",
        "\"estimators\": \"ipv\" | ipv"
      })
  void wrongSettingsAreRefused(String entry, String named) {
    assertThatThrownBy(
            () ->
                Study.fromJson(
                    "{\"outcome\": \"y\", \"treatment\": \"d\", \"covariates\": \"x\", "
                        + entry
                        + "}"))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining(named);
  }
}
