package io.tailtrim.source.table;

import static io.tailtrim.testing.Visits.assertRight;
import static io.tailtrim.testing.Visits.estimate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.testing.Cli;
import io.tailtrim.testing.TestSpark;
import io.tailtrim.testing.Visits;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TypedFilesTest {
  private static final long NANOS_PER_DAY = 86_400_000_000_000L;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc", "avro"})
  void partitionColumnsSurviveFoldersThatAreNotPartitions(String format) {
    write("id < 100", format, "batch one", "site", "d");
    write("id >= 100", format, "batch two", "d", "site");
    assertRight(estimate("--input", folder));
  }

  @ParameterizedTest
  @CsvSource({"250.1, 250.10", "01, 1", "1D, 1F"})
  void foldersThatSpellOneNumberInTwoWaysStayTwoLevels(String first, String second) {
    write("id < 100", "parquet", "code=" + first);
    write("id >= 100", "parquet", "code=" + second);
    Cli run =
        Cli.line(
            "estimate --json --estimators hajek --outcome y --treatment d --covariates age --by code --input",
            folder);
    assertThat(run.json().get("analyses").findValuesAsText("group")).contains(first, second);
  }

  @Test
  void aGlobKeepsThePartitionsBelowEachMatch() {
    write("id < 100", "parquet", "one", "site");
    write("id >= 100", "parquet", "two", "site");
    assertRight(estimate("--input", folder.resolve("*")));
  }

  @Test
  void filesBesidePartitionFoldersAreRead() {
    write("id < 100", "parquet", "", "site");
    write("id >= 100", "parquet", "");
    assertRight(estimate("--input", folder));
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc", "avro"})
  void partsThatDisagreeOnATypeAreNamedWithTheColumn(String format) {
    write("id < 100", format, "old");
    Visits.frame()
        .where("id >= 100")
        .withColumn("id", functions.col("id").cast("string"))
        .write()
        .format(format)
        .save(folder.resolve("new").toString());

    assertRight(estimate("--input", folder));
    Cli.line("estimate --outcome y --treatment d --covariates id --input", folder)
        .assertRefused(3, "\"id\"", "int in old/part-", "string in new/part-");
  }

  @Test
  void nanosecondsAndOtherOddTypesDoNotHinderAStudyThatLeavesThemOut() throws IOException {
    Path file = asPandasWrites();
    assertRight(estimate("--input", file));
    Cli.line("estimate --outcome y --treatment d --covariates clock --input", file)
        .assertRefused(3, "\"clock\"", "TIME", "Spark cannot read");
    assertThat(TestSpark.session().conf().get("spark.sql.legacy.parquet.nanosAsLong"))
        .isEqualTo("false");
  }

  /** The times are the ages in days before 1970, so the fit is that of the ages, negated. */
  @ParameterizedTest
  @ValueSource(strings = {"wall", "instant", "visit.began"})
  void nanosecondsCountInDaysLikeAnyTime(String column) throws IOException {
    Path file = asPandasWrites();
    String study = "estimate --json --estimators hajek --outcome y --treatment d --input";
    Cli byTime = Cli.line(study, file, "--covariates", column + ",site");

    assertRight(byTime);
    assertThat(slope(byTime)).isCloseTo(-slope(estimate("--input", file)), within(1e-8));
  }

  private static double slope(Cli run) {
    return run.json().at("/analyses/0/propensity/coefficients/1/estimate").doubleValue();
  }

  private void write(String rows, String format, String below, String... partitions) {
    Visits.frame()
        .where(rows)
        .write()
        .mode("append")
        .partitionBy(partitions)
        .format(format)
        .save(folder.resolve(below).toString());
  }

  private Path asPandasWrites() throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            """
            message schema {
              optional double y; optional int32 d; optional int32 age; optional binary site (STRING);
              optional int64 wall (TIMESTAMP(NANOS,false));
              optional int64 instant (TIMESTAMP(NANOS,true));
              optional group visit { optional int64 began (TIMESTAMP(NANOS,false)); }
              optional int64 clock (TIME(NANOS,false));
            }
            """);
    Path file = folder.resolve("pandas.parquet");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(file.toUri()))
            .withType(schema)
            .build()) {
      for (Row row : Visits.rows()) {
        long nanos = 7 - row.getInt(3) * NANOS_PER_DAY;
        Group group =
            new SimpleGroup(schema)
                .append("y", row.getDouble(1))
                .append("d", row.getInt(2))
                .append("age", row.getInt(3))
                .append("site", row.getString(4))
                .append("wall", nanos)
                .append("instant", nanos)
                .append("clock", 1L);
        group.addGroup("visit").append("began", nanos);
        writer.write(group);
      }
    }
    return file;
  }
}
