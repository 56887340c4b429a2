package io.tailtrim.spark.scan;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.Study;
import io.tailtrim.Tailtrim;
import io.tailtrim.spark.Notes;
import io.tailtrim.testing.TestSpark;
import io.tailtrim.testing.Visits;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Function1;
import scala.collection.Iterator;
import scala.collection.Seq;
import scala.collection.immutable.Map;

class ColumnBatchesTest {
  @TempDir Path folder;
  private final SparkSession spark = TestSpark.session().newSession();
  private String files;

  @BeforeEach
  void write() {
    files = folder.resolve("visits").toString();
    Visits.frame().write().parquet(files);
  }

  /** A task that lacks the second setting refuses a file that has no field ids. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theSessionsSettingsReachTheTasks(boolean inBatches) {
    spark.conf().set("spark.sql.parquet.enableVectorizedReader", inBatches);
    spark.conf().set("spark.sql.parquet.fieldId.read.enabled", true);
    spark.conf().set("spark.sql.parquet.fieldId.read.ignoreMissing", true);
    StructType schema =
        Visits.frame()
            .schema()
            .add(
                "later",
                DataTypes.DoubleType,
                true,
                new MetadataBuilder().putLong("parquet.field.id", 9).build());
    Dataset<Row> rows = spark.read().schema(schema).parquet(files);
    assertThat(ColumnBatches.of(rows).isPresent()).isEqualTo(inBatches);

    Study study = Visits.study().id("later").build();
    Visits.assertRight(Tailtrim.estimate(rows, study));
  }

  @ParameterizedTest
  @CsvSource({"misaligned, different sizes", "unlinked, executeColumnar"})
  void batchesThatFailAreReadAgainAsRowsWithANote(String fault, String reason) {
    spark.conf().set("spark.sql.codegen.maxFields", 3);
    Dataset<Row> rows =
        spark.read().format(OddParquet.class.getName()).option("fault", fault).load(files);
    OddParquet.strips = 0;

    Visits.assertRight(Tailtrim.estimate(rows, Visits.study().build()));
    assertThat(OddParquet.strips).isPositive();

    Notes notes = new Notes();
    OddParquet.strips = 0;
    assertThat(notes.rowsRead(rows)).isEqualTo(Visits.rows().size());
    assertThat(notes.heard).singleElement().asString().contains("slower way", reason);
  }

  @Test
  void stripsAreNotJoinedWhereOneMaySkipAFile() {
    spark.conf().set("spark.sql.codegen.maxFields", 3);
    assertThat(ColumnBatches.of(spark.read().parquet(files))).isPresent();
    assertThat(ColumnBatches.of(spark.read().option("ignoreCorruptFiles", true).parquet(files)))
        .isEmpty();
  }

  /** Parquet whose column batches fail as another build of Spark's might. */
  public static final class OddParquet extends ParquetFileFormat {
    static int strips;

    @Override
    public Function1<PartitionedFile, Iterator<InternalRow>> buildReaderWithPartitionValues(
        SparkSession spark,
        StructType data,
        StructType partition,
        StructType required,
        Seq<Filter> filters,
        Map<String, String> options,
        Configuration conf) {
      if (options.apply("returning_batch").equals("true")) {
        spark.conf().set("spark.sql.parquet.columnarReaderBatchSize", 50 * ++strips);
        if (options.apply("fault").equals("unlinked")) {
          throw new NoSuchMethodError("executeColumnar");
        }
      }
      return super.buildReaderWithPartitionValues(
          spark, data, partition, required, filters, options, conf);
    }
  }
}
