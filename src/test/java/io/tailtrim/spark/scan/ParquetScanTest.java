package io.tailtrim.spark.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailtrim.Study;
import io.tailtrim.Tailtrim;
import io.tailtrim.spark.Notes;
import io.tailtrim.testing.TestSpark;
import io.tailtrim.testing.Visits;
import java.io.IOException;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.ParquetDecodingException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.xerial.snappy.Snappy;

class ParquetScanTest {
  @TempDir Path folder;
  private final SparkSession spark = TestSpark.session().newSession();

  @ParameterizedTest
  @EnumSource
  void theValuesAreSparksOwn(ParquetCase files) {
    files.check(spark, folder);
  }

  @Test
  void datesAndFilesThatMayBeSkippedAreLeftToSpark() {
    String path = folder.resolve("days").toString();
    spark.range(3).selectExpr("id", "date_from_unix_date(id) day").write().parquet(path);

    assertThat(ColumnBatches.ofParquet(spark.read().parquet(path).select("id"))).isPresent();
    assertThat(ColumnBatches.ofParquet(spark.read().parquet(path))).isEmpty();
    assertThat(
            ColumnBatches.ofParquet(
                spark.read().option("ignoreCorruptFiles", true).parquet(path).select("id")))
        .isEmpty();
  }

  @Test
  void theSwitchLeavesTheFilesToSparkAndChangesNoDigit() {
    String path = folder.resolve("visits").toString();
    Visits.frame().write().parquet(path);
    Study study = Visits.study().build();
    assertThat(ColumnBatches.ofParquet(spark.read().parquet(path))).isPresent();
    var on = Tailtrim.estimate(spark.read().parquet(path), study).findings().analyses();

    spark.conf().set(ParquetScan.SWITCH, false);

    assertThat(ColumnBatches.ofParquet(spark.read().parquet(path))).isEmpty();
    assertThat(Tailtrim.estimate(spark.read().parquet(path), study).findings().analyses())
        .isEqualTo(on);
    spark.conf().set(ParquetScan.SWITCH, "off");
    assertThatThrownBy(() -> Tailtrim.estimate(spark.read().parquet(path), study))
        .hasMessageContainingAll(ParquetScan.SWITCH, "\"off\"", "true or false");
  }

  @Test
  void aFileThatTheReaderGivesUpOnIsReadBySparkWithANote() {
    Notes notes = new Notes();

    assertThat(notes.rowsRead(failingOnce("form"))).isEqualTo(Visits.rows().size());
    assertThat(notes.heard).singleElement().asString().contains("slower way", "part-", "odd page");
  }

  @ParameterizedTest
  @CsvSource({"network, Connection reset", "bug, not a fault of the file"})
  void otherFailuresAreNotHiddenByReadingAgain(String fault, String message) {
    Dataset<Row> frame = failingOnce(fault);

    assertThatThrownBy(() -> new Notes().rowsRead(frame)).hasMessageContaining(message);
  }

  private Dataset<Row> failingOnce(String fault) {
    String path = folder.resolve("visits").toString();
    Visits.frame().write().parquet(path);
    Dataset<Row> frame =
        spark
            .read()
            .schema(Visits.frame().schema())
            .option("fs.file.impl", FailingOnce.class.getName())
            .option("fs.file.impl.disable.cache", true)
            .parquet(path);
    FailingOnce.FAULT.set(fault);
    return frame;
  }

  /** The local files, but the next one to be opened fails. */
  public static final class FailingOnce extends LocalFileSystem {
    static final AtomicReference<String> FAULT = new AtomicReference<>("");

    @Override
    public FSDataInputStream open(org.apache.hadoop.fs.Path file, int buffer) throws IOException {
      return switch (FAULT.getAndSet("")) {
        case "form" -> throw new ParquetDecodingException("odd page");
        case "network" -> throw new SocketException("Connection reset");
        case "bug" -> throw new IllegalStateException("not a fault of the file");
        default -> super.open(file, buffer);
      };
    }
  }

  @Test
  void aColumnOfAnotherTypeIsRefusedAsSparkRefusesIt() {
    String path = folder.resolve("visits").toString();
    Visits.frame().write().parquet(path);
    Dataset<Row> frame =
        spark.read().schema("y double, d int, age double, site string").parquet(path);

    assertThatThrownBy(() -> Tailtrim.estimate(frame, Visits.study().build()))
        .hasMessageContaining("age")
        .satisfies(
            e -> assertThat(ExceptionUtils.indexOfType(e, ColumnBatches.Unfit.class)).isNegative());
  }

  @Test
  void aDamagedPageIsAnErrorThatNamesItsFile() throws IOException {
    Path path = folder.resolve("visits");
    Visits.frame().drop("id").write().parquet(path.toString());
    Path damaged = folder.resolve("damaged.parquet");
    try (var files = Files.newDirectoryStream(path, "part-*")) {
      byte[] bytes = Files.readAllBytes(files.iterator().next());
      Arrays.fill(bytes, 20, 60, (byte) 0xff);
      Files.write(damaged, bytes);
    }

    var run = Visits.estimate("--input", damaged);

    assertThat(run.status()).isNotZero();
    assertThat(run.err()).contains("damaged.parquet");
  }

  @Test
  void aPageThatIsLongerThanItsHeaderSaysIsNotUnpacked() throws IOException {
    BytesInput packed = BytesInput.from(Snappy.compress(new byte[1000]));
    var pages =
        new ParquetCodecs(null, new ParquetMemory()).getDecompressor(CompressionCodecName.SNAPPY);

    assertThatThrownBy(() -> pages.decompress(packed, 10)).hasMessageContaining("size");
  }
}
