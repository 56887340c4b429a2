package io.tailtrim.input;

import static io.tailtrim.input.Cohort.analysis;
import static io.tailtrim.input.Cohort.assertClean;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.result.Analysis;
import io.tailtrim.testing.Cli;
import io.tailtrim.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Labels such as 3.1 and 3.10, which are one number and two codes. */
class NumberLikeLabelsTest {
  private static final Map<String, String> CODES = Map.of("north", "3.1", "south", "3.10");

  @TempDir Path folder;
  private Cohort cohort;

  @BeforeEach
  void makeCohort() {
    cohort = new Cohort(folder);
  }

  /** The cohort in a Parquet file, with the treatment and the region as text. */
  private Path typed() {
    Path file = folder.resolve("cohort.parquet");
    TestSpark.session()
        .read()
        .option("header", true)
        .schema("y double, d string, age int, income int, region string")
        .csv(cohort.file().toString())
        .write()
        .parquet(file.toString());
    return file;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theyAreTwoLevelsSubgroupsAndClusters(boolean isTyped) {
    cohort.set("region", row -> CODES.getOrDefault(cohort.cell("region", row), "4"));
    Path file = isTyped ? typed() : cohort.file();
    assertClean(Cohort.run("--input", file, "--categorical", "region"), folder);
    assertThat(
            Cohort.run("--input", file, "--covariates", "age", "--by", "region")
                .findings()
                .analyses())
        .extracting(Analysis::group)
        .containsExactly("3.1", "3.10", "4");
    Cli clustered = Cohort.run("--input", file, "--covariates", "age", "--cluster", "region");
    assertThat(analysis(clustered).rows().clusters()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({
    "false, 3.10, 3.1, --treated, 3.10",
    "true, 3.1, 3.10, --treated, 3.1",
    "true, 1.0, 1, --control, 1",
    "true, 2.0, 1.0, --treated, 2",
    "true, 1.0, 0.0, --level, 0.95",
    "false, 0.5, 0.25, --treated, 0.50"
  })
  void theyAreTwoArms(boolean isTyped, String one, String zero, String option, String value) {
    cohort.set("d", row -> cohort.number("d", row) == 1 ? one : zero);
    assertClean(Cohort.run("--input", isTyped ? typed() : cohort.file(), option, value), folder);
  }

  /** The cohort repeated to over a megabyte, and then once more with one spelling replaced. */
  private Path longFile(String spelling, String replacement) throws IOException {
    String first = cohort.text();
    String rows = first.substring(first.indexOf('\n') + 1);
    return Files.writeString(
        folder.resolve("long.csv"), first + rows.repeat(250) + rows.replace(spelling, replacement));
  }

  @Test
  void aSecondSpellingFarIntoATextFileStaysApart() throws IOException {
    cohort.set("region", row -> "3.1");
    Path file = longFile(",3.1\n", ",3.10\n");
    assertThat(
            Cohort.run("--input", file, "--covariates", "age", "--by", "region")
                .findings()
                .analyses())
        .extracting(Analysis::group)
        .containsExactly("3.1", "3.10");
  }

  @Test
  void wholeNumbersInATextFileMergeWithANote() {
    Cli run = cohort.start("d", cohort.cell("d", 0) + ".0").estimate(Cohort.COVARIATES);
    assertClean(run, folder);
    assertThat(run.findings().input().notes())
        .anySatisfy(note -> assertThat(note).contains("\"d\"", ".0\"", "one label"));
  }

  @Test
  void aWholeNumbersSecondSpellingFarIntoATextFileIsNoted() throws IOException {
    assertThat(Cohort.run("--input", longFile(",1,", ",1.0,")).findings().input().notes())
        .anySatisfy(note -> assertThat(note).contains("\"d\"", "\"1.0\"", "one label"));
  }

  @Test
  void aClusterOfFractionsStaysANumberAsACovariateInALongFile() throws IOException {
    cohort.set("region", row -> row % 11 == 0 ? "NA" : row % 7 + ".50");
    Path file = longFile(",NA\n", ",\n");
    Cohort.assertSame(
        Cohort.run("--input", file, "--covariates", "age,region", "--cluster", "region"),
        Cohort.run("--input", file, "--covariates", "age,region", "--cluster", "region + 0"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aMissingValueIsOnlyTheLabelThatIsSpeltSo(boolean isTyped) {
    cohort.set("region", row -> CODES.getOrDefault(cohort.cell("region", row), "4"));
    Object[] study = {"--input", isTyped ? typed() : cohort.file(), "--covariates", "age"};
    assertThat(
            Cohort.run(ArrayUtils.addAll(study, "--missing-values", "3.1", "--by", "region"))
                .findings()
                .analyses())
        .extracting(Analysis::group)
        .containsExactly("3.10", "4");
    Cli clustered =
        Cohort.run(ArrayUtils.addAll(study, "--missing-values", "3.1", "--cluster", "region"));
    assertThat(analysis(clustered).rows().clusters()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"region = '3.1'", "region in ('3.1', '7.5')", "region like '%.1'"})
  void aFilterDoesNotTakeThemForTextAfterTheyWereReadAsNumbers(String filter) {
    long north = cohort.text().lines().filter(line -> line.endsWith("north")).count();
    cohort.set("region", row -> CODES.getOrDefault(cohort.cell("region", row), "4"));
    cohort.estimate("age", "--where", filter).assertRefused(2, "3.10", "--categorical");
    Cli advised = cohort.estimate("age", "--where", filter, "--categorical", "region");
    assertThat(analysis(advised).rows().used()).isEqualTo(north);
  }
}
