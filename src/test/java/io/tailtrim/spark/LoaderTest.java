package io.tailtrim.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.spark.scan.QueryCase;
import io.tailtrim.testing.TestSpark;
import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whichever way a frame is read, the sample holds the rows that Spark's own collect gives. */
class LoaderTest {
  @TempDir static Path folder;
  private final SparkSession spark = TestSpark.session();

  @BeforeAll
  static void write() {
    QueryCase.write(TestSpark.session(), folder);
  }

  @ParameterizedTest
  @MethodSource("io.tailtrim.spark.scan.QueryCase#known")
  void onQueriesThatDependOnTheSettings(QueryCase query) {
    assertThat(query.check(spark, folder)).isTrue();
  }

  /** Not among the known cases, because Spark 4.3's own collect fails on it. */
  @Test
  void whereAGuardStandsWithinOneCondition() {
    String filter = "visits = 0 or cost / visits between 5 and 80";
    QueryCase query =
        new QueryCase(QueryCase.Source.ORC, filter, "id", Map.of("spark.sql.ansi.enabled", "true"));

    assertThat(query.check(spark, folder)).isTrue();
  }

  @Test
  void onRandomFiltersExpressionsAndSettings() {
    QueryCase.checkRandom(spark, folder, 3, 24);
  }

  @Test
  void theCallersThreadIsLeftAsItWas() {
    SparkSession.setActiveSession(spark);

    assertThat(QueryCase.known().get(0).check(spark, folder)).isTrue();

    assertThat(SparkSession.active()).isSameAs(spark);
    assertThat(spark.sparkContext().getLocalProperty("spark.sql.legacy.timeParserPolicy")).isNull();
  }
}
