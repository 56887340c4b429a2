package io.tailtrim.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.tailtrim.testing.TestSpark;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Someone else's Maven project, on Spark 4, against the artifact in the local repository. */
class ConsumerIT {
  /** Not the real version, so that a copy which the developer installed is left alone. */
  private static final String VERSION = "0-under-test";

  private static final Path REPOSITORY = Path.of(System.getProperty("maven.repository"));

  @TempDir Path project;

  @AfterAll
  static void uninstall() throws IOException {
    FileUtils.deleteDirectory(REPOSITORY.resolve("io/tailtrim/tailtrim/" + VERSION).toFile());
  }

  @Test
  void buildsAndGetsTheAnswerOfTheCommandLine() throws IOException {
    FileUtils.copyDirectory(new File("src/it/consumer"), project.toFile());
    maven(
            "install:install-file",
            "-Dfile=" + Command.JAR,
            "-DpomFile=dependency-reduced-pom.xml",
            "-Dversion=" + VERSION)
        .run()
        .succeeded();
    maven(
            "compile",
            "dependency:copy-dependencies",
            "-DincludeScope=runtime",
            "-Dtailtrim.version=" + VERSION)
        .in(project)
        .run()
        .succeeded();
    assertThat(project.resolve("target/dependency").toFile().list())
        .as("what depending on tailtrim brings in")
        .containsExactly("tailtrim-" + VERSION + ".jar");
    String rows = project.resolve("rows").toString();
    TestSpark.session()
        .range(0, 2000, 1, 2)
        .selectExpr("randn(1) as x", "randn(2) as u", "randn(3) as e")
        .selectExpr("x", "cast(x > u as int) as d", "x + e as y")
        .write()
        .parquet(rows);

    Command.Ended run =
        Command.java("target/classes:target/dependency/*:" + Command.jars("spark-4") + "/*")
            .with("-Dspark.master=local[2]", "-Dspark.ui.enabled=false", "example.Consumer", rows)
            .env("SPARK_LOCAL_IP", "127.0.0.1")
            .in(project)
            .run()
            .succeeded();

    List<String> same =
        List.of(
            "estimate",
            "--json",
            "--input",
            rows,
            "--outcome=y",
            "--treatment=d",
            "--covariates=x");
    JsonNode expected = Results.parse(Results.local(same));
    Results.assertSameAnalyses(Results.parse(run.out()), expected);
    JsonNode coefficients = expected.at("/analyses/0/propensity/coefficients");
    double intercept = coefficients.at("/0/estimate").asDouble();
    double slope = coefficients.at("/1/estimate").asDouble();
    Dataset<Row> scored = TestSpark.session().read().parquet(project.resolve("scored").toString());
    assertThat(scored.select("x", "propensity").collectAsList())
        .hasSize(2000)
        .allSatisfy(
            row ->
                assertThat(row.getDouble(1))
                    .isCloseTo(
                        1 / (1 + Math.exp(-intercept - slope * row.getDouble(0))), within(1e-8)));
  }

  private static Command maven(Object... arguments) {
    return Command.of(Path.of(System.getProperty("maven.home"), "bin", "mvn"))
        .with("-B", "-q", "-Dmaven.repo.local=" + REPOSITORY)
        .with(arguments);
  }
}
