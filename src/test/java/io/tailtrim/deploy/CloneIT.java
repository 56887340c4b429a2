package io.tailtrim.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher in a fresh clone, which holds what is committed and nothing else. */
class CloneIT {
  private static final List<String> EXAMPLE = List.of("estimate", "--job", "jobs/example.conf");

  @TempDir static Path folder;
  private static Path clone;
  private static Command.Ended first;
  private static Command.Ended simultaneous;

  @BeforeAll
  static void cloneAndStartTwiceAtOnce() throws IOException {
    clone = folder.resolve("my studies/tail trim");
    Command.of("git", "clone", "--quiet", "file://" + Command.CHECKOUT, clone).run().succeeded();
    String readme = Files.readString(clone.resolve("README.md")).replace("\\\n", " ");
    String command =
        readme
            .lines()
            .map(String::strip)
            .filter(line -> line.startsWith("scripts/tailtrim estimate"))
            .findFirst()
            .orElseThrow();
    var other = CompletableFuture.supplyAsync(() -> launcher().with(EXAMPLE).with("--json").run());
    first = Command.of("bash", "-c", command).in(clone).run();
    simultaneous = other.join();
  }

  @Test
  void theReadmesCommandBuildsAndAnswers() {
    assertThat(first.succeeded().out())
        .contains("bias-corrected")
        .doesNotContain("tailtrim: ", "[INFO]");
    assertThat(Command.of("git", "status", "--porcelain").in(clone).run().out()).isEmpty();
  }

  @Test
  void twoLaunchersShareOneBuild() {
    assertExample(simultaneous, "3.5.");
    assertThat(first.err() + simultaneous.err()).containsOnlyOnce("building target/tailtrim.jar");
  }

  @Test
  void java25TakesSpark4() throws IOException {
    Command command = launcher().env("JAVA_HOME", Javas.newest()).env("TAILTRIM_CDS", "off");

    Command.Ended run = command.with(EXAMPLE).with("--json").run();

    assertExample(run, "4.");
    assertThat(run.err()).doesNotContain("WARN");
  }

  @Test
  void buildsAgainOnlyAfterASourceHasChanged() throws IOException {
    Command version = launcher().env("TAILTRIM_CDS", "off").with("--version");
    assertThat(version.run().succeeded().err()).isEmpty();

    Files.writeString(clone.resolve("src/main/resources/io/tailtrim/version.txt"), "9.8.7\n");
    try {
      assertThat(version.run().succeeded().out()).contains("9.8.7");
    } finally {
      Command.of("git", "checkout", "--quiet", ".").in(clone).run().succeeded();
    }
  }

  private static Command launcher() {
    return Command.of(clone.resolve("scripts/tailtrim")).in(clone);
  }

  private static void assertExample(Command.Ended run, String spark) {
    JsonNode result = Results.parse(run.succeeded().out());
    assertThat(result.path("spark_version").asText()).startsWith(spark);
    String job = clone.resolve("jobs/example.conf").toString();
    Results.assertSameAnalyses(
        result, Results.parse(Results.local(List.of("estimate", "--json", "--job", job))));
  }
}
