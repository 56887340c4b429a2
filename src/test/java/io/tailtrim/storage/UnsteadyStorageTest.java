package io.tailtrim.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tailtrim.Result;
import io.tailtrim.storage.UnsteadyFileSystem.Change;
import io.tailtrim.testing.Cli;
import io.tailtrim.testing.Visits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sources that change during a run, and a disk that fills up at its end. */
class UnsteadyStorageTest {
  private static final Change REWRITE =
      file -> Files.setLastModifiedTime(file, FileTime.fromMillis(86_400_000));
  private static final Change CUT =
      file ->
          Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) / 2));
  private static final List<Change> CHANGES = List.of(REWRITE, CUT, Files::delete);

  @TempDir Path folder;

  @AfterEach
  void steady() {
    UnsteadyFileSystem.CHANGE.set(null);
    UnsteadyFileSystem.fullFor = null;
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "parquet", "orc"})
  void aFolderThatChangesIsWorthARetry(String format) {
    Path data = folder.resolve("data");
    for (Change change : CHANGES) {
      Visits.frame()
          .write()
          .mode("overwrite")
          .format(format)
          .option("header", true)
          .save(data.toString());
      UnsteadyFileSystem.CHANGE.set(change);
      Visits.estimate("--input", UnsteadyFileSystem.path(data))
          .assertRefused(1, "during the run", "Run again");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"haven-trial.dta", "openpyxl-trial.xlsx"})
  void aFileThatChangesIsWorthARetryAndLeavesNoScores(String name) throws IOException {
    Path output = folder.resolve("out");
    for (Change change : CHANGES) {
      Path file = folder.resolve(name);
      Files.write(file, Files.readAllBytes(Path.of("src/test/resources/packages", name)));
      UnsteadyFileSystem.CHANGE.set(change);
      Cli.line(
              "estimate --outcome y --treatment drug --covariates age --scores"
                  + (name.endsWith("xlsx") ? " --sheet 2" : ""),
              "--input",
              UnsteadyFileSystem.path(file),
              "--output",
              output)
          .assertRefused(1, name, "during the run");
      assertThat(output).doesNotExist();
    }
  }

  @Test
  void aFullDiskDoesNotLoseASimulation() {
    assumeTrue(Files.exists(Path.of("/dev/full")));
    Path output = folder.resolve("out");
    String simulate =
        "simulate --design paper --n 200 --beta 1 --replications 3 --estimators ipw --csv";
    UnsteadyFileSystem.fullFor = "result.json";
    Cli run = Cli.line(simulate, "--output", UnsteadyFileSystem.path(output));
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("Cannot write", "No space left").hasLineCount(1);
    assertThat(run.out()).contains("ipw").isEqualTo(Cli.line(simulate).out());
    assertThat(output).doesNotExist();
  }

  @Test
  void aFullDiskDoesNotLoseTheAnswer() {
    assumeTrue(Files.exists(Path.of("/dev/full")));
    Path data = folder.resolve("data");
    Path output = folder.resolve("out");
    Visits.frame().write().option("header", true).csv(data.toString());
    for (String file : List.of("result.json", ".parquet")) {
      UnsteadyFileSystem.fullFor = file;
      Cli run =
          Visits.estimate("--input", data, "--scores", "--output", UnsteadyFileSystem.path(output));
      assertThat(run.status()).isEqualTo(1);
      assertThat(run.err()).contains("Cannot write", "No space left").hasLineCount(1);
      Visits.assertRight(Result.fromJson(run.out()));
      assertThat(output).doesNotExist();
    }
  }
}
