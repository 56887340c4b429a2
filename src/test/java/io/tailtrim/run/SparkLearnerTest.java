package io.tailtrim.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.Result;
import io.tailtrim.Study;
import io.tailtrim.Tailtrim;
import io.tailtrim.UsageException;
import io.tailtrim.deploy.ShuffledStudy;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.Json;
import io.tailtrim.result.LearnerFit;
import io.tailtrim.testing.Data;
import io.tailtrim.testing.TestSpark;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SparkLearnerTest {
  private static final String TREES = "spark.tailtrim.learner.trees";

  private final SparkSession spark = TestSpark.session();

  @AfterEach
  void stopEarlyAgain() {
    spark.conf().unset(TREES);
  }

  /** The rows fill more than one block, so a second reading also moves rows between blocks. */
  @Test
  void lostRowsThatComeBackInAnotherOrderKeepTheirPredictions() {
    spark.conf().set(TREES, "1");
    Estimate undisturbed = aipw(() -> {});

    Estimate disturbed = aipw(this::loseTheCache);

    assertThat(undisturbed.estimate()).isCloseTo(1, within(0.1));
    assertThat(disturbed.estimate()).isCloseTo(undisturbed.estimate(), within(1e-9));
    assertThat(disturbed.stdError()).isCloseTo(undisturbed.stdError(), within(1e-9));
  }

  private Estimate aipw(Runnable mishap) {
    Result result = Result.fromJson(ShuffledStudy.run(spark, 62_000, mishap));
    return result.findings().analyses().get(0).estimates().get(0);
  }

  private void loseTheCache() {
    JavaSparkContext.fromSparkContext(spark.sparkContext())
        .getPersistentRDDs()
        .keySet()
        .forEach(id -> SparkEnv.get().blockManager().master().removeRdd(id, true));
  }

  @Test
  void theResultRecordsAFixedNumberOfTreesAndTheVersionOfXgboost() throws IOException {
    Properties packaged = new Properties();
    try (InputStream in = getClass().getResourceAsStream("/xgboost4j-version.properties")) {
      packaged.load(in);
    }
    String version = packaged.getProperty("version");
    assertThat(smallStudy().toJson())
        .contains("\"fixed_trees\" : null", "\"xgboost_version\" : \"" + version + "\"");

    spark.conf().set(TREES, "3");
    Result fixed = smallStudy();

    assertThat(fixed.toJson()).contains("\"fixed_trees\" : 3");
    assertThat(fixed.toString().replaceAll("\\s+", " "))
        .contains("exactly 3 trees", "XGBoost " + version);
  }

  @Test
  void aStoredRecordOfTheTreesAndTheVersionKeepsOpening() throws IOException {
    String stored = Files.readString(Path.of("src/test/resources/learner-fit/fixed-trees.json"));

    assertThat(Json.read(stored, LearnerFit.class, "the fit"))
        .isEqualTo(new LearnerFit("boosted", 2, 7, 200, true, 3, "3.4.0"));
  }

  @Test
  void aNumberOfTreesThatIsNoCountIsRefused() {
    for (String wrong : new String[] {"-1", "many"}) {
      spark.conf().set(TREES, wrong);
      assertThatThrownBy(SparkLearnerTest::smallStudy)
          .isInstanceOf(UsageException.class)
          .hasMessageContainingAll(TREES, wrong);
    }
  }

  private static Result smallStudy() {
    return Tailtrim.estimate(
        Data.random(4, 200, 0.7).frame(),
        Study.builder()
            .outcome("y")
            .treatment("d")
            .covariates("x1")
            .learner("boosted")
            .folds(2)
            .estimators("aipw")
            .build());
  }

  @Test
  void keysAreNumberedAcrossMorePartitionsThanOneTaskWritesTo() throws TimeoutException {
    // Each way, the 66 tasks first write to 2 ranges, whose 64 and 2 tasks then write within them.
    assertThat(PacketCount.of(spark, 66)).isEqualTo(2 * (66 * 2 + 64 * 64 + 2 * 2));
  }
}
