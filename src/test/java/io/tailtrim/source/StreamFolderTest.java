package io.tailtrim.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The folder of a streaming sink, in which a failed task has left a copy of a part. */
class StreamFolderTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"csv", "json", "parquet"})
  void onlyCommittedFilesAreRead(String format)
      throws IOException, TimeoutException, StreamingQueryException {
    Path in = Files.createDirectory(folder.resolve("in"));
    for (int batch = 1; batch <= 3; batch++) {
      Files.writeString(in.resolve(batch + ".csv"), batch + ",0," + (batch < 3 ? "a" : "b") + "\n");
    }
    SparkSession spark = TestSpark.session().newSession();
    spark.conf().set("spark.sql.streaming.fileSink.log.compactInterval", 2);
    Path sink = folder.resolve("out/sink");
    StreamingQuery stream =
        spark
            .readStream()
            .schema("x double, z int, site string")
            .option("maxFilesPerTrigger", 1)
            .csv(in.toString())
            .writeStream()
            .format(format)
            .partitionBy("site")
            .option("header", true)
            .option("checkpointLocation", folder.resolve("checkpoint").toString())
            .start(sink.toString());
    stream.processAllAvailable();
    stream.stop();
    try (Stream<Path> parts = Files.list(sink.resolve("site=a"))) {
      Path part = parts.filter(file -> file.toString().endsWith(format)).findAny().orElseThrow();
      Files.copy(part, part.resolveSibling("part-uncommitted." + format));
    }

    assertThat(Read.of(sink).rows("x", "site"))
        .containsExactlyInAnyOrder(List.of(1.0, "a"), List.of(2.0, "a"), List.of(3.0, "b"));
    assertThat(Read.of(sink).provenance().notes())
        .anyMatch(note -> note.endsWith("committed them: 1."));
    assertThat(Read.of(sink + "/site=a").column("x")).containsExactlyInAnyOrder(1.0, 2.0);
    assertThat(Read.of(sink + "/*/*." + format).column("x")).hasSize(3);
    Files.move(sink, sink.resolveSibling("moved"));
    assertThat(Read.of(sink.getParent()).column("x")).hasSize(3);
  }
}
