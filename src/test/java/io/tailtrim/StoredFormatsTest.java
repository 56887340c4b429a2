package io.tailtrim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tailtrim.analysis.Families;
import io.tailtrim.ml.TailtrimModel;
import io.tailtrim.report.EstimatesCsv;
import io.tailtrim.report.html.HtmlReport;
import io.tailtrim.result.PropensityModel;
import io.tailtrim.study.ColumnOptions;
import io.tailtrim.testing.Cli;
import io.tailtrim.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What users stored with format 1 must open, whole, in every release. */
class StoredFormatsTest {
  private static final Path FORMAT_1 = Path.of("src", "test", "resources", "format-1");

  private static final Path EXTENDED = FORMAT_1.resolveSibling("format-1-extended");

  /** Later releases may add fields, but may not lose or change one. */
  private static void assertKept(JsonNode now, JsonNode stored, String where) {
    assertThat(now).as(where).isNotNull();
    if (stored.isObject()) {
      stored
          .fieldNames()
          .forEachRemaining(
              name -> assertKept(now.get(name), stored.get(name), where + "/" + name));
    } else if (stored.isArray()) {
      assertThat(now.size()).as(where).isEqualTo(stored.size());
      IntStream.range(0, stored.size())
          .forEach(i -> assertKept(now.get(i), stored.get(i), where + "/" + i));
    } else {
      assertThat(now).as(where).isEqualTo(stored);
    }
  }

  @Test
  void aResultOpensWhole() throws IOException {
    String stored = Files.readString(FORMAT_1.resolve("result.json"));
    ObjectMapper plain = new ObjectMapper();
    assertKept(plain.readTree(Result.fromJson(stored).toJson()), plain.readTree(stored), "");
    assertThat(
            Study.fromJson(plain.readTree(stored).get("settings").toString())
                .settings()
                .get(ColumnOptions.BY))
        .isNotNull();
    assertThatThrownBy(() -> Result.fromJson("{\"format\": 2, \"analyses\": []}"))
        .hasMessageContaining("upgrade");
  }

  @Test
  void aResultWithNoRecommendationIsShownFromItsHeadline() throws IOException {
    Result result = Result.fromJson(Files.readString(FORMAT_1.resolve("result.json")));
    assertThat(result.recommended().estimator()).isEqualTo(result.headline().estimator());
    assertThat(result.recommended().scale()).isEqualTo("difference");
    assertThat(result.recommended().arm()).isEqualTo("1");
    assertShown(result);
  }

  @ParameterizedTest
  @ValueSource(strings = {"arms", "boosted", "predictions"})
  void aResultWithMeansArmsOrALearnerOpensWholeAndItsJobStillRuns(String name) throws IOException {
    String stored = Files.readString(EXTENDED.resolve(name + ".json"));
    ObjectMapper plain = new ObjectMapper();
    Result result = Result.fromJson(stored);
    assertKept(plain.readTree(result.toJson()), plain.readTree(stored), "");
    assertShown(result);
    JsonNode settings = plain.readTree(stored).get("settings");
    assertKept(plain.readTree(Study.fromJson(settings.toString()).toJson()), settings, "settings");
    JsonNode again = Cli.line("estimate --json --job", EXTENDED.resolve(name + ".conf")).json();
    assertKept(plain.readTree(again.get("settings").toString()), settings, "the job");
  }

  private static void assertShown(Result result) {
    String estimator = result.recommended().estimator();
    assertThat(result.toString()).contains(estimator).doesNotContain("null");
    assertThat(HtmlReport.render(result.findings(), Families.ALL.sections()))
        .contains(estimator)
        .doesNotContain("null");
    assertThat(EstimatesCsv.render(result.findings())).contains(estimator);
  }

  @Test
  void aModelScoresRowsByItsReportedCoefficients() {
    Dataset<Row> row =
        TestSpark.session().sql("SELECT 0.5D AS x1, 2D AS x2, 1D AS x3, 0 AS d, 3D AS y");
    PipelineModel pipeline = PipelineModel.load(FORMAT_1.resolve("model").toString());
    List<PropensityModel.Coefficient> coefficients =
        ((TailtrimModel) pipeline.stages()[0])
            .result()
            .findings()
            .analyses()
            .get(0)
            .propensity()
            .coefficients();
    assertThat(coefficients)
        .extracting(PropensityModel.Coefficient::term)
        .containsExactly("(intercept)", "x1", "x2^2", "x3=1");
    double[] x = {1, 0.5, 4, 1};
    double odds =
        Math.exp(
            IntStream.range(0, x.length)
                .mapToDouble(j -> x[j] * coefficients.get(j).estimate())
                .sum());
    assertThat(pipeline.transform(row).first().<Double>getAs("z"))
        .isCloseTo(-3 * (1 + odds), within(1e-12));
  }
}
