package io.tailtrim.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class Spark3ClusterIT extends ClusterContract {
  Spark3ClusterIT() {
    super(3);
  }

  @Test
  void losingAnExecutorDuringTheFitChangesNoDigit() {
    Path marker = folder.resolve("killed");
    JsonNode undisturbed = resultOf(submit(KRYO).with(estimate(parquet)));

    JsonNode disturbed = resultOf(withKiller(marker, "", "").with(estimate(parquet)));

    assertThat(marker).exists();
    assertThat(undisturbed.path("analyses")).isNotEmpty();
    assertThat(disturbed.path("analyses")).isEqualTo(undisturbed.path("analyses"));
  }

  @Test
  void rowsThatComeBackInAnotherOrderKeepTheirLearnedColumns() {
    Path marker = folder.resolve("killed-after-learning");
    String classes = Command.CHECKOUT.resolve("target/test-classes") + ":" + Command.JAR;
    Command driver =
        submitClass(
            ShuffledStudy.class.getName(),
            "spark.driver.extraClassPath=" + classes,
            "spark.executor.extraClassPath=" + classes);

    JsonNode results = resultOf(driver.with(marker));

    assertThat(marker).exists();
    assertThat(results.at("/0/analyses/0/estimates")).isNotEmpty();
    Results.assertSame(
        "estimates", results.at("/1/analyses/0/estimates"), results.at("/0/analyses/0/estimates"));
  }

  @Test
  void lostBlocksAreNotRebuiltFromASourceThatHasChanged() throws IOException {
    Path source = writeCsv("changing", 0);
    Path marker = folder.resolve("killed-and-changed");

    Command.Ended run =
        withKiller(marker, source, writeCsv("later", 1)).with(estimate(source)).run();

    assertThat(marker).exists();
    assertThat(run.status()).as(run.err()).isEqualTo(1);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("changed");
  }

  @Test
  void aDriverOnTheClusterReadsAndWritesHdfsAndReportsSuccess() throws Exception {
    try (Server hdfs = Server.hdfs(folder.resolve("hdfs"))) {
      String input = hdfs.url() + "/study";
      String output = hdfs.url() + "/result";
      readCsv().write().option("header", true).csv(input);
      Path local = folder.resolve("not-hdfs");
      Results.local(words(estimate(csv), "--scores", "--id", "id", "--output", local));

      List<String> job = words(estimate(input), "--scores", "--id", "id", "--output", output);

      assertThat(driverState(job)).as(driverLogs()).isEqualTo("FINISHED");
      assertSameFiles(output, local.toString());
    }
  }

  private Command withKiller(Path marker, Object source, Object replacement) {
    Path classes = Command.CHECKOUT.resolve("target/test-classes");
    return submit(
        KRYO,
        "spark.plugins=" + ExecutorKiller.class.getName(),
        "spark.driver.extraClassPath=" + classes,
        "spark.executor.extraClassPath=" + classes,
        ExecutorKiller.MARKER + "=" + marker,
        ExecutorKiller.SOURCE + "=" + source,
        ExecutorKiller.REPLACEMENT + "=" + replacement);
  }
}
