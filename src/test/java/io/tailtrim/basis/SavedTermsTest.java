package io.tailtrim.basis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.Study;
import io.tailtrim.ml.TailtrimEstimator;
import io.tailtrim.ml.TailtrimModel;
import io.tailtrim.result.Json;
import io.tailtrim.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SavedTermsTest {
  /** As models hold it. Every release must read this text. */
  private static final String STORED =
      """
      {"products": [
        {"factors": [{"kind": "powers", "input": "x", "names": ["x", "xx"]},
                     {"kind": "levels", "input": "g", "levels": ["a", "b"], "contrasts": true}]},
        {"factors": [{"kind": "truths", "input": "t", "names": ["t=false", "t=true"]}]},
        {"factors": [{"kind": "spline", "input": "x", "names": ["s"], "knots": [1, 5]}]},
        {"factors": [{"kind": "polynomials", "input": "x", "names": ["p"],
                      "center": 2, "unit": 4, "shifts": [0], "norms": [10, 1]}]}],
       "crossings": [{"name": "g:h", "factors": [
         {"kind": "levels", "input": "g", "levels": ["a", "b"], "contrasts": true},
         {"kind": "levels", "input": "h", "levels": ["b", "c"], "contrasts": false}]}]}
      """;

  @Test
  void theStoredFormKeepsItsMeaning() {
    DerivedTerms terms = Json.read(STORED, DerivedTerms.class, "the terms");
    assertThat(terms.numberNames())
        .containsExactly("x:g=b", "xx:g=b", "t=false", "t=true", "s", "p");
    assertThat(terms.numbers(name -> name.equals("x") ? 3 : 1, name -> "b"))
        .containsExactly(new double[] {3, 9, 0, 1, 0.5, 0.025}, within(1e-15));
    assertThat(terms.labels(name -> "b")).containsExactly("b:b");
    assertThat(terms.labels(name -> "unseen")).containsOnlyNulls();
  }

  /** The B-splines of degree 2 without inner knots are 2t(1 - t) and t², here at t = 0.5. */
  @Test
  void storedBSplinesAndBinsKeepTheirMeaning() {
    String stored =
        """
        {"products": [
          {"factors": [{"kind": "b-spline", "input": "x", "names": ["b1", "b2"], "degree": 2, "knots": [1, 5]}]},
          {"factors": [{"kind": "bins", "input": "x", "names": ["c2", "c3"], "breaks": [2, 3], "right": true, "coding": "CONTRASTS"}]},
          {"factors": [{"kind": "bins", "input": "x", "names": ["i1", "i2"], "breaks": [3], "right": true, "coding": "INDICATORS"}]},
          {"factors": [{"kind": "bins", "input": "x", "names": ["n"], "breaks": [2, 3], "right": false, "coding": "NUMBER"}]}],
         "crossings": []}
        """;
    assertThat(Json.read(stored, DerivedTerms.class, "the terms").numbers(name -> 3, name -> null))
        .containsExactly(0.5, 0.25, 1, 0, 1, 0, 3);
  }

  /** The values are R's predict.glm. The ages 10 and 95 lie beyond the spline's ends. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "ns(age, 4)*sex + poly(income, 2) + sex*factor(race); 0.123866565979; 0.460847436107; 0.978129521450",
        "bs(age, knots = quantile(age, 0.5)) + cut(income, c(0, 1e4, Inf)) + interaction(sex, race); 0.349792652724; 0.550288649552; 0.634909121623",
        "cut(age, 2) + sex; 0.465351575703; 0.408475216309; 0.524004344476"
      })
  void aSavedModelScoresNewRowsAsRDoes(
      String right, double first, double second, double third, @TempDir Path folder)
      throws IOException {
    Dataset<Row> rows =
        TestSpark.session()
            .read()
            .option("header", true)
            .option("inferSchema", true)
            .csv("src/test/resources/formulas/rows.csv");
    Study study = Study.builder().outcome("y").formula("d ~ " + right).estimators("hajek").build();
    new TailtrimEstimator().setStudy(study).fit(rows.repartition(3)).save(folder + "/model");
    Dataset<Row> fresh =
        TestSpark.session()
            .sql(
                "FROM VALUES (10, 'f', 5e3, 1), (47, 'm', 2e4, 2), (95, 'm', 9e5, 3) AS t(age, sex, income, race) SELECT *");
    double[] scores =
        TailtrimModel.load(folder + "/model").transform(fresh).collectAsList().stream()
            .mapToDouble(row -> row.<Double>getAs("propensity"))
            .toArray();
    assertThat(scores).containsExactly(new double[] {first, second, third}, within(1e-7));
  }
}
