package io.tailtrim.source.table;

import static io.tailtrim.testing.Visits.assertRight;
import static io.tailtrim.testing.Visits.estimate;

import io.delta.sql.DeltaSparkSessionExtension;
import io.tailtrim.testing.TestSpark;
import io.tailtrim.testing.Visits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Delta in a session that is already running. TablesIT has those that tailtrim starts. */
class DeltaLakeTest {
  @TempDir Path folder;

  @Test
  void aSessionWithDeltasSettingsReadsTheCurrentRows() {
    SparkSession shared = TestSpark.session();
    SparkSession.clearActiveSession();
    SparkSession.clearDefaultSession();
    try {
      SparkSession delta =
          SparkSession.builder()
              .withExtensions(new DeltaSparkSessionExtension())
              .config(
                  "spark.sql.catalog.spark_catalog",
                  "org.apache.spark.sql.delta.catalog.DeltaCatalog")
              .config("spark.databricks.delta.snapshotPartitions", 1)
              // Compiling Delta's plans takes longer than interpreting them on so few rows.
              .config("spark.sql.codegen.wholeStage", false)
              .config("spark.sql.codegen.factoryMode", "NO_CODEGEN")
              .getOrCreate();
      String table = folder.resolve("table").toString();
      Dataset<Row> rows = Visits.frame(delta);
      rows.where("age > 40").write().format("delta").save(table);
      rows.write().format("delta").mode("overwrite").save(table);

      assertRight(estimate("--input", table));
      estimate("--input", table, "--format", "parquet")
          .assertRefused(2, "deleted rows", "--format delta");
    } finally {
      SparkSession.setDefaultSession(shared);
      SparkSession.setActiveSession(shared);
    }
  }

  @Test
  void aSessionWithoutThemIsToldWhichToAdd() throws IOException {
    Files.createDirectory(folder.resolve("_delta_log"));
    estimate("--input", folder)
        .assertRefused(2, "spark.sql.extensions=io.delta", "spark.sql.catalog.spark_catalog=");
  }

  @Test
  void noPathOrGlobInsideATableIsReadAsPlainFiles() throws IOException {
    Path table = folder.resolve("table");
    Visits.frame().write().partitionBy("d").parquet(table.toString());
    Files.createDirectory(table.resolve("_delta_log"));
    Files.createSymbolicLink(folder.resolve("link"), table.resolve("d=1"));

    for (String inside : List.of("table/d=1", "table/*", "table/d=*/*.parquet", "t*/d=0", "link")) {
      estimate("--input", folder.resolve(inside))
          .assertRefused(2, "inside the delta table", table.toString(), "--where");
    }
    estimate("--input", folder.resolve("*")).assertRefused(2, "one table's folder");
  }
}
