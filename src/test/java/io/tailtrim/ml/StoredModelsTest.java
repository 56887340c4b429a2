package io.tailtrim.ml;

import static io.tailtrim.testing.TestSpark.session;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.Study;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Models saved in format 2 must score alike in every release, so these are never regenerated. The
 * rows hold the scores of the estimate itself; for the learner, those of the model before saving.
 * {@code models-2-scores.csv} holds what version 0.1.0 of each saved model gave, to the last bit.
 */
class StoredModelsTest {
  private static final List<String> SCORES = List.of("propensity", "weight", "z");

  @ParameterizedTest
  @ValueSource(strings = {"arms", "terms", "boosted"})
  void aModelScoresRowsAsWhenItWasFitted(String name) throws IOException {
    Path folder = Path.of("src", "test", "resources", "models-2", name);
    TailtrimModel model =
        TailtrimModel.read().session(session()).load(folder.resolve("model").toString());
    List<Row> rows =
        model
            .transform(session().read().json(folder.resolve("scores.json").toString()))
            .collectAsList();
    assertThat(rows).hasSize(12);
    List<String> released =
        Files.readAllLines(Path.of("src", "test", "resources", "models-2-scores.csv"));
    for (Row row : rows) {
      String key = name + "," + row.getAs("id") + ",";
      String line = released.stream().filter(one -> one.startsWith(key)).findFirst().orElseThrow();
      assertThat(SCORES.stream().map(row::<Double>getAs))
          .containsExactlyElementsOf(
              Stream.of(line.substring(key.length()).split(",")).map(Double::valueOf).toList());
      for (String score : SCORES) {
        assertThat(row.<Double>getAs(score))
            .as(score)
            .isCloseTo(row.<Double>getAs("fitted_" + score), within(1e-7));
      }
    }
    assertThat(model.result().headline().estimate()).isPresent();
  }

  /** The treatment follows a wave in three covariates, which only a network learns closely. */
  static TailtrimModel withNetworks() {
    Study study =
        Study.builder()
            .outcome("y")
            .treatment("d")
            .covariates("a", "b", "c")
            .learner("boosted")
            .folds(2)
            .estimators("aipw")
            .build();
    return new TailtrimEstimator()
        .setStudy(study)
        .fit(
            session()
                .range(0, 36_000, 1, 2)
                .selectExpr("randn(1) a", "randn(3) b", "randn(5) c", "randn(7) y")
                .selectExpr("*", "int(rand(9) < 1 / (1 + exp(-2 * sin(a + b - c)))) d"));
  }

  @Test
  void aModelWithNetworksHasAFormatThatEarlierReleasesRefuse() {
    TailtrimModel model = withNetworks();

    assertThat(model.getOrDefault(model.fitted())).contains("\"format\" : 3", "\"network\"");
  }

  /** The rows hold what the model gave before it was saved. It is never regenerated. */
  @Test
  void aStoredModelWithNetworksScoresRowsAsBefore() {
    Path folder = Path.of("src", "test", "resources", "networks");

    List<Row> rows =
        TailtrimModel.read()
            .session(session())
            .load(folder.resolve("model").toString())
            .transform(session().read().json(folder.resolve("rows.json").toString()))
            .selectExpr("propensity", "saved", "1 / (1 + exp(-2 * sin(a + b - c)))")
            .collectAsList();

    assertThat(rows).hasSize(12);
    for (Row row : rows) {
      assertThat(row.getDouble(0))
          .isEqualTo(row.getDouble(1))
          .isCloseTo(row.getDouble(2), within(0.08));
    }
  }
}
