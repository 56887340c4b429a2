package io.tailtrim.input;

import static io.tailtrim.input.Cohort.analysis;
import static io.tailtrim.input.Cohort.warning;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.result.Warning;
import io.tailtrim.testing.Cli;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a run says when it has more rows than units, or fewer rows than were given. */
class RepeatedAndDroppedRowsTest {
  @TempDir Path folder;
  private Cohort cohort;

  @BeforeEach
  void makeCohort() {
    cohort = new Cohort(folder);
  }

  private String repeats(Object... options) {
    return warning(cohort.estimate("age", options), Warning.Code.REPEATED_ROWS);
  }

  private String text() {
    return Cli.line("estimate --outcome y --treatment d --covariates age --input", cohort.file())
        .out()
        .replaceAll("\\s+", " ");
  }

  @ParameterizedTest
  @ValueSource(strings = {".imp", "Imputation_", "_mi_m", "_Imputation_", "imp"})
  void stackedImputationsAreNamed(String column) {
    cohort.set(column, row -> 1 + row / 80);
    assertThat(repeats()).contains("\"" + column + "\"", "3 imputations", "Rubin");
  }

  @Test
  void oneImputationAtATimeAndOtherColumnsOfThatNamePass() {
    cohort.set(".imp", row -> 1 + row / 80);
    assertThat(repeats("--by", ".imp")).isEmpty();
    assertThat(repeats("--where", "`.imp` = 2")).isEmpty();
    cohort = new Cohort(folder);
    cohort.set("imp", row -> row * 1.5);
    assertThat(repeats()).isEmpty();
    cohort.set("imp", row -> row % 2);
    assertThat(repeats()).isEmpty();
  }

  @Test
  void anIdThatRepeatsAsksForClusters() {
    cohort.set("person", row -> "p" + row / 2).set("wave", row -> row % 2);
    assertThat(repeats("--id", "person")).contains("--cluster person", "50.0%");
    assertThat(repeats("--id", "person", "--cluster", "person")).isEmpty();
    assertThat(repeats("--id", "person,wave")).isEmpty();
    assertThat(repeats("--id", "person", "--by", "wave")).isEmpty();
    cohort.set("person", row -> row < 9 ? "NA" : "p" + row);
    assertThat(repeats("--id", "person")).isEmpty();
  }

  @Test
  void wholeWeightsAreSaidNotToBeCounts() {
    cohort.set("n", row -> 1 + row % 4);
    assertThat(analysis(cohort.estimate("age", "--weights", "n")).notes())
        .anyMatch(note -> note.contains("not as counts"));
    assertThat(analysis(cohort.start("n", "1.5").estimate("age", "--weights", "n")).notes())
        .noneMatch(note -> note.contains("not as counts"));
  }

  @Test
  void aRefusalForTooFewRowsCountsThoseDropped() {
    cohort.start("d", "1", "0", "0").set("age", row -> row < 3 ? 30 + row : "");
    cohort.estimate("age").assertRefused(3, "237 of 240", "\"age\"", "--missing indicate");
    cohort = new Cohort(folder).set("d", row -> row < 40 ? "1" : "");
    cohort.estimate("age").assertRefused(3, "Only one arm", "200 rows");
  }

  @ParameterizedTest
  @CsvSource({"age, --missing indicate", "y, --missing-outcomes weight"})
  void aRunThatDropsMostRowsSaysSoFirst(String column, String option) {
    cohort.set(column, row -> row % 4 == 0 ? cohort.cell(column, row) : "");
    assertThat(text())
        .startsWith("75.0% of the rows were dropped")
        .containsSubsequence("d (1 vs 0)", "\"" + column + "\"", option, "Effect of");
  }

  @Test
  void anArmWithoutEventsHasARiskOfZero() {
    cohort.set("y", row -> row % 3 == 0 ? cohort.number("d", row) : 0);
    assertThat(text()).contains("None of the controls has", " 0 (0) if not").doesNotContain("e-1");
  }
}
