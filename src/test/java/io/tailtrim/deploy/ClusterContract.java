package io.tailtrim.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tailtrim.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** What the jar must do on a master and two workers of either Spark line. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class ClusterContract {
  static final String KRYO = "spark.serializer=org.apache.spark.serializer.KryoSerializer";
  static final int FILES = 4;
  static final int ROWS_PER_FILE = 1500;

  private final int line;
  Path folder;
  Server cluster;
  Path csv;
  Path parquet;

  ClusterContract(int line) {
    this.line = line;
  }

  @BeforeAll
  void start(@TempDir Path temporary) throws IOException, InterruptedException {
    folder = temporary;
    cluster = Server.standalone(line, folder.resolve("spark"));
    csv = writeCsv("csv", 0);
    parquet = folder.resolve("parquet");
    readCsv().write().parquet(parquet.toString());
  }

  @AfterAll
  void stop() {
    if (cluster != null) {
      cluster.close();
    }
  }

  @Test
  void csvWithKryoAndAnsiEqualsLocalMode() throws IOException {
    assertEverythingEqualsLocalMode(csv, KRYO, "spark.sql.ansi.enabled=true");
  }

  @Test
  void parquetWithoutKryoOrAnsiEqualsLocalMode() throws IOException {
    assertEverythingEqualsLocalMode(parquet, "spark.sql.ansi.enabled=false");
  }

  @Test
  void theBoostedLearnerEqualsLocalMode() {
    List<String> boosted = words(estimate(csv), "--learner", "boosted", "--folds", "2");

    JsonNode result = resultOf(submit(KRYO).with(boosted));

    assertThat(result.at("/analyses/0/learner/folds").asInt()).isEqualTo(2);
    Results.assertSameAnalyses(result, Results.parse(Results.local(boosted)));
  }

  @Test
  void aDriverOnTheClusterReportsFailure() throws IOException {
    List<String> wrong = words(estimate(parquet), "--categorical", "no_such_column");

    assertThat(driverState(wrong)).isEqualTo("FAILED");
    assertThat(driverLogs()).contains("\"no_such_column\"");
  }

  /** The standard error of every driver that has run on a worker. */
  String driverLogs() throws IOException {
    StringBuilder logs = new StringBuilder();
    try (Stream<Path> files = Files.walk(cluster.folder())) {
      for (Path log : files.filter(f -> f.toString().matches(".*/driver-[^/]*/stderr")).toList()) {
        logs.append(Files.readString(log));
      }
    }
    return logs.toString();
  }

  private void assertEverythingEqualsLocalMode(Path input, String... conf) throws IOException {
    Path here = folder.resolve(input.getFileName() + "-local");
    Path there = folder.resolve(input.getFileName() + "-cluster");
    List<String> everything =
        words(estimate(input), "--by", "site", "--estimators", "all", "--scores", "--id", "id");
    JsonNode local = Results.parse(Results.local(words(everything, "--output", here)));

    JsonNode result = resultOf(submit(conf).with(words(everything, "--output", there)));

    assertThat(result.path("spark_version").asText()).startsWith(line + ".");
    assertThat(result.path("analyses")).hasSize(2);
    Results.assertSameAnalyses(result, local);
    assertSameFiles(there.toString(), here.toString());
  }

  /** The result and the scores that two runs wrote. */
  static void assertSameFiles(String actual, String expected) {
    Results.assertSameAnalyses(writtenResult(actual), writtenResult(expected));
    JsonNode scores = writtenScores(expected);
    assertThat(scores.size()).isGreaterThan(FILES * ROWS_PER_FILE * 9 / 10);
    Results.assertSame("scores", writtenScores(actual), scores);
  }

  private static JsonNode writtenResult(String output) {
    Dataset<Row> text =
        TestSpark.session().read().option("wholetext", true).text(output + "/result.json");
    return Results.parse(text.first().getString(0));
  }

  private static JsonNode writtenScores(String output) {
    Dataset<Row> scores =
        TestSpark.session().read().parquet(output + "/scores.parquet").orderBy("id");
    return Results.parse(scores.toJSON().collectAsList().toString());
  }

  /** How the master says that the driver ended. spark-submit itself exits with 0 either way. */
  String driverState(List<String> arguments) {
    Command submit = submit("spark.submit.deployMode=cluster");
    return submit
        .with(arguments)
        .run()
        .succeeded()
        .err()
        .replaceFirst("(?s).*State of driver \\S+ is (\\w+).*", "$1");
  }

  static JsonNode resultOf(Command command) {
    return Results.parse(command.run().succeeded().out());
  }

  /** spark-submit, up to the application's own arguments. */
  Command submit(String... conf) {
    return submitClass("io.tailtrim.cli.Main", conf);
  }

  Command submitClass(String mainClass, String... conf) {
    // Short-lived JVMs that share a few cores are quicker without the optimising compiler.
    String brisk = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";
    List<String> settings =
        List.of(
            "spark.executor.cores=1",
            "spark.cores.max=2",
            "spark.executor.memory=1g",
            "spark.ui.enabled=false",
            "spark.driver.defaultJavaOptions=" + brisk,
            "spark.executor.extraJavaOptions=" + brisk);
    Command command =
        Command.of(cluster.folder().resolve("bin/spark-submit"), "--master", cluster.url());
    command.with("--properties-file", Command.CHECKOUT.resolve("conf/standalone.conf"));
    words(settings, (Object[]) conf).forEach(setting -> command.with("--conf", setting));
    return command.with("--class", mainClass, Command.JAR).in(folder);
  }

  static List<String> estimate(Object input) {
    return words(
        List.of("estimate", "--json", "--outcome", "y", "--treatment", "d"),
        "--covariates",
        "x1,x2,x2^2,region",
        "--input",
        input);
  }

  static List<String> words(List<String> first, Object... more) {
    return Stream.concat(first.stream(), Stream.of(more).map(Object::toString)).toList();
  }

  Dataset<Row> readCsv() {
    return TestSpark.session()
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .csv(csv.toString());
  }

  /**
   * Limited overlap, a category and some missing values. The shift leaves the files' sizes alone.
   */
  Path writeCsv(String name, double outcomeShift) throws IOException {
    Path files = Files.createDirectory(folder.resolve(name));
    Random random = new Random(7);
    for (int file = 0; file < FILES; file++) {
      List<String> lines = new ArrayList<>(List.of("id,y,d,x1,x2,region,site"));
      for (int row = 0; row < ROWS_PER_FILE; row++) {
        double x1 = random.nextGaussian();
        double x2 = random.nextGaussian();
        int d = random.nextDouble() < 1 / (1 + Math.exp(-1.5 * x1 - 0.5 * x2)) ? 1 : 0;
        double y = 50 + outcomeShift + 2 * d + x1 + random.nextGaussian();
        lines.add(
            String.format(
                Locale.ROOT,
                "%d,%.6f,%d,%s,%.6f,%s,%s",
                file * ROWS_PER_FILE + row,
                y,
                d,
                row % 97 == 50 ? "" : x1,
                x2,
                List.of("north", "south", "west").get(random.nextInt(3)),
                random.nextBoolean() ? "a" : "b"));
      }
      Files.write(files.resolve("part-" + file + ".csv"), lines);
    }
    return files;
  }
}
