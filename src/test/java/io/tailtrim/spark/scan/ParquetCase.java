package io.tailtrim.spark.scan;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.testing.ProgramSession;
import java.nio.file.Path;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Parquet files that {@link ParquetScan} must take, and read as Spark does. A run that it fails
 * would go on unnoticed in a slower way, so the cases also run as a program, on Spark 4.
 */
public enum ParquetCase {
  MANY_PAGES_AND_ROW_GROUPS(20_000, (spark, path) -> read(spark, path, inSmallPages(spark))),
  PAGES_OF_VERSION_2(
      20_000,
      (spark, path) ->
          read(spark, path, inSmallPages(spark).option("parquet.writer.version", "v2"))),
  ZSTD(
      20_000,
      (spark, path) -> read(spark, path, inSmallPages(spark).option("compression", "zstd"))),
  UNCOMPRESSED(
      20_000,
      (spark, path) -> read(spark, path, inSmallPages(spark).option("compression", "none"))),
  A_FILE_SPLIT_AMONG_TASKS(
      20_000,
      (spark, path) -> {
        spark.conf().set("spark.sql.files.maxPartitionBytes", 100_000);
        Dataset<Row> frame = read(spark, path, inSmallPages(spark));
        assertThat(frame.rdd().getNumPartitions()).isGreaterThan(3);
        return frame;
      }),
  COLUMNS_IN_FOLDER_NAMES(
      20_000, (spark, path) -> read(spark, path, rows(spark).write().partitionBy("tiny", "site"))),
  ONLY_COLUMNS_IN_FOLDER_NAMES(
      20_000,
      (spark, path) -> read(spark, path, rows(spark).write().partitionBy("tiny")).select("tiny")),
  SKIPPED_PAGES(
      1_199,
      (spark, path) ->
          read(spark, path, inSmallPages(spark))
              .where("id > 4500 and id < 5400 or id >= 19700")
              .selectExpr("x * 2", "site", "name", "money", "id")),
  FILES_WITH_OTHER_COLUMNS_AND_CAPITALS(
      20_010,
      (spark, path) -> {
        spark.range(10).selectExpr("'new' LATER", "id ID").write().parquet(path);
        rows(spark).write().mode("append").parquet(path);
        return spark.read().schema("later string, Site string, id long").parquet(path);
      }),
  AN_EMPTY_FILE(0, (spark, path) -> read(spark, path, rows(spark).limit(0).write())),
  A_FILTER_AMONG_150_COLUMNS(
      450,
      (spark, path) -> {
        String[] columns =
            IntStream.range(0, 150)
                .mapToObj(c -> "id / 7 + " + c + " c" + c)
                .toArray(String[]::new);
        return read(spark, path, spark.range(500).selectExpr(columns).write()).where("c0 > 7");
      });

  private final int count;
  private final BiFunction<SparkSession, String, Dataset<Row>> stored;

  ParquetCase(int count, BiFunction<SparkSession, String, Dataset<Row>> stored) {
    this.count = count;
    this.stored = stored;
  }

  void check(SparkSession spark, Path folder) {
    Dataset<Row> frame = stored.apply(spark.newSession(), folder.resolve(name()).toString());
    assertThat(Batches.assertSparksOwn(ColumnBatches.ofParquet(frame), frame)).isEqualTo(count);
  }

  /** "name" outgrows its dictionary within each row group, and "site" never does. */
  private static Dataset<Row> rows(SparkSession spark) {
    return spark
        .range(0, 20_000, 1, 1)
        .selectExpr(
            "id",
            "if(id % 7 = 0, null, sin(id)) x",
            "int(id % 100) age",
            "tinyint(id % 3) tiny",
            "smallint(id) short",
            "float(id / 7) single",
            "cast(id / 9 as decimal(8, 2)) price",
            "cast(id / 9 as decimal(30, 4)) money",
            "if(id % 5 = 0, null, concat('site ', id % 3)) site",
            "repeat(string(id div 8), 4) name",
            "id % 2 = 0 even",
            "double(null) nothing");
  }

  /** A page of doubles is still large enough for its buffer to be used again. */
  private static DataFrameWriter<Row> inSmallPages(SparkSession spark) {
    return rows(spark)
        .write()
        .option("parquet.block.size", 300_000)
        .option("parquet.page.row.count.limit", 1_500)
        .option("parquet.dictionary.page.size", 6_000);
  }

  private static Dataset<Row> read(SparkSession spark, String path, DataFrameWriter<Row> writer) {
    writer.parquet(path);
    return spark.read().parquet(path);
  }

  /** Checks every case in the given folder, and prints its name. */
  public static void main(String[] args) {
    try (SparkSession spark = ProgramSession.start()) {
      for (ParquetCase one : values()) {
        one.check(spark, Path.of(args[0]));
        System.out.println(one);
      }
    }
  }
}
