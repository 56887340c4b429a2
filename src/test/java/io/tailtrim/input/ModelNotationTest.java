package io.tailtrim.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.tailtrim.result.Analysis;
import io.tailtrim.testing.Cli;
import io.tailtrim.testing.TestSpark;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

/** The fixed values are those of R's glm, from formulas/make.R. */
class ModelNotationTest {
  private static final String ROWS = "src/test/resources/formulas/rows.csv";

  @BeforeAll
  static void addVectorsAndGaps() {
    Dataset<Row> rows =
        TestSpark.session().read().option("header", true).option("inferSchema", true).csv(ROWS);
    new VectorAssembler()
        .setInputCols(new String[] {"age", "educ"})
        .setOutputCol("features")
        .transform(rows)
        .selectExpr(
            "*",
            "array(age, educ) pair",
            "if(id = 9, array(1), array(age, educ)) ragged",
            "if(id % 9 = 0, null, age) gappy",
            "concat('p', id) person",
            "date_add('2020-01-01', id * 7 % 90) seen")
        .createOrReplaceTempView("notation");
  }

  private static Cli run(String source, String... options) {
    return Cli.line("estimate --json --outcome y --treatment d " + source, (Object[]) options);
  }

  private static Cli file(String... options) {
    return run("--estimators hajek --input " + ROWS, options);
  }

  private static Cli table(String... options) {
    return run("--estimators hajek --table notation", options);
  }

  private static Analysis first(Cli run) {
    return run.findings().analyses().get(0);
  }

  private static double estimate(Cli run) {
    return first(run).estimates().get(0).estimate();
  }

  private static List<String> terms(Cli run, String part) {
    return run.json().at("/analyses/0/" + part).findValuesAsText("term");
  }

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "/formulas/expected.tsv", delimiter = '\t', numLinesToSkip = 1)
  void aFormulaGivesTheScoresOfR(String right, int rank, double logLikelihood, double hajek) {
    Cli run =
        Cli.line(
            "estimate --json --outcome y --estimators hajek --input",
            ROWS,
            "--formula",
            "d ~ " + right);
    JsonNode fit = run.json().at("/analyses/0/propensity");
    assertThat(fit.get("log_likelihood").asDouble()).isCloseTo(logLikelihood, within(1e-7));
    assertThat(fit.get("coefficients")).hasSize(rank);
    assertThat(estimate(run)).isCloseTo(hajek, within(1e-7));
  }

  @Test
  void aListHasTheCoefficientsOfR() {
    Map<String, Double> found = new HashMap<>();
    file("--covariates", "poly(age,3),factor(race),educ,factor(race):educ")
        .json()
        .at("/analyses/0/propensity/coefficients")
        .forEach(row -> found.put(row.get("term").asText(), row.get("estimate").asDouble()));
    Map.of(
            "poly(age,3)1", 6.2643640418729,
            "poly(age,3)3", -1.2390614326425,
            "race=2", 2.8918440044809,
            "race=3:educ", -0.0819082833118)
        .forEach(
            (term, value) -> assertThat(found.get(term)).as(term).isCloseTo(value, within(1e-6)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "features; age,educ",
        "pair[0],pair[1]; age,educ",
        "pair,pair:sex; age,educ,age:sex,educ:sex",
        "age..income; age,educ,income"
      })
  void shorthandsAndVectorsAreTheirColumns(String brief, String full) {
    assertThat(estimate(table("--covariates", brief)))
        .isCloseTo(estimate(file("--covariates", full)), within(1e-9));
  }

  @Test
  void theResultSaysWhatTheyStoodFor() {
    Cli run = table("--covariates", "features,inc*,age");
    assertThat(first(run).notes())
        .contains(
            "In --covariates, \"inc*\" stands for income.",
            "\"features\" stands for features.age, educ.");
    table("--covariates", "ragged").assertRefused(3, "\"ragged\" has 2 elements in one row and 1");
  }

  @Test
  void anIdOrADateThatIsSweptInIsPointedOut() {
    String others = ".,-features,-pair,-ragged,-gappy";
    table("--covariates", others).assertRefused(3, "\"person\"", ",-person");
    assertThat(first(table("--covariates", others + ",-person")).warnings().toString())
        .contains("\"id\", which is like an id", ",-id", "\"seen\", which is a date", ",-seen");
    assertThat(terms(file("--formula", "~ .", "--id", "id"), "propensity"))
        .contains("age")
        .doesNotContain("id", "y");
  }

  @Test
  void aSubgroupHasTheKnotsThatItWouldHaveAlone() {
    String terms = "spline(income),poly(age,2)";
    assertThat(
            file("--covariates", terms, "--by", "sex")
                .findings()
                .analyses()
                .get(1)
                .estimates()
                .get(0)
                .estimate())
        .isCloseTo(estimate(file("--covariates", terms, "--where", "sex = 'm'")), within(1e-9));
  }

  @Test
  void aGapIsFilledBeforeItsTermsAreMade() {
    Cli run = table("--covariates", "poly(gappy,2)", "--missing", "indicate");
    String filled = "coalesce(gappy, (select avg(gappy) from notation))";
    TestSpark.session()
        .sql("select *, " + filled + " filled from notation")
        .createOrReplaceTempView("filled");
    assertThat(estimate(run))
        .isCloseTo(
            estimate(
                run(
                    "--estimators hajek --table filled",
                    "--covariates",
                    "filled,filled^2,isnull(gappy)")),
            within(1e-9));
  }

  @Test
  void balanceIsCheckedWithoutChangingTheModel() {
    Cli run = table("--covariates", "spline(age,2)", "--balance", "educ:sex,gappy^2");
    assertThat(terms(run, "balance")).contains("age", "educ:sex=f", "educ:sex=m", "gappy^2");
    assertThat(estimate(run))
        .isCloseTo(estimate(file("--covariates", "spline(age,2)")), within(1e-12));
  }

  @Test
  void aBenchmarkLeavesOutEveryTermMadeFromItsColumns() {
    String source = "--estimators aipw --input " + ROWS;
    Cli run =
        run(source, "--covariates", "poly(age,2),age:sex,log(age),sex,educ", "--benchmark", "age");
    assertThat(first(run).estimates().get(0).sensitivity().benchmark().differenceWithout())
        .isCloseTo(estimate(run(source, "--covariates", "sex,educ")), within(1e-9));
    run(source, "--covariates", "age", "--benchmark", "educ")
        .assertRefused(2, "--benchmark", "\"educ\"");
  }

  @Test
  void theLeftSideIsReadAsRReadsIt() {
    String line = "estimate --json --outcome y --estimators hajek --input " + ROWS;
    double expected = estimate(Cli.line(line, "--treatment", "race = 1", "--covariates", "age"));
    for (String left : List.of("I(race < 2)", "race %in% c(1, NA)", "factor(race^2 == 1)")) {
      assertThat(estimate(Cli.line(line, "--formula", left + " ~ age"))).isEqualTo(expected);
    }
  }

  @Test
  void aTildeInATextStartsNoRightSide() {
    assertThat(estimate(file("--formula", "age + I(sex == '~' | sex == 'm')")))
        .isCloseTo(estimate(file("--covariates", "age,sex")), within(1e-9));
  }

  @Test
  void rowsOutsideTheBreaksAreNeverPutInAnInterval() {
    assertThat(estimate(file("--formula", "cut(age, c(30, 50, 70))")))
        .isCloseTo(
            estimate(file("--covariates", "age > 50", "--where", "age > 30 and age <= 70")),
            within(1e-9));
    file("--formula", "cut(age, quantile(age))").assertRefused(3, "include.lowest = TRUE");
  }

  @Test
  void anotherToolsHabitGetsWhatToWrite() {
    file("--formula", "np.log(age)").assertRefused(2, "write log(age)");
    file("--covariates", "np.log(age)").assertRefused(2, "write log(age)");
    file("--covariates", "age", "--cluster", "race,educ")
        .assertRefused(2, "concat(race, ':', educ)");
    file("--covariates", "age", "--by", "ntile(4) over (order by age)")
        .assertRefused(2, "--by", "window function", "case when");
  }

  @Test
  void anExpressionBeyondTheLimitsIsRefused() {
    String deep = "(".repeat(3_000) + "age > 1" + ")".repeat(3_000);
    file("--covariates", deep).assertRefused(2, "--covariates", "the limit is 100");
    Map.of(
            deep,
            "the limit is 100",
            "age = 1" + " or age = 2".repeat(1_500),
            "the limit is 2,000",
            "age in (1" + ", 1".repeat(40_000) + ")",
            "the limit is 100,000")
        .forEach(
            (where, limit) ->
                file("--covariates", "age", "--where", where).assertRefused(2, "--where", limit));
  }

  @Test
  void whatRWouldReadOtherwiseThanMeantIsSaid() {
    assertThat(first(file("--formula", "educ + age^2")).warnings().toString()).contains("I(age^2)");
    Stream.of("age - 1", "0 + age")
        .forEach(formula -> file("--formula", formula).assertRefused(2, "intercept"));
  }

  @Test
  void aChainOfOperatorsThatOverflowsTheStackIsRefused() throws Exception {
    FutureTask<Cli> run =
        new FutureTask<>(() -> file("--formula", "I(age" + " + age".repeat(990) + ")"));
    new Thread(null, run, "small stack", 1 << 18).start();
    run.get().assertRefused(2, "--formula", "Simplify it");
  }
}
