package io.tailtrim.input;

import static io.tailtrim.input.Cohort.COVARIATES;
import static io.tailtrim.input.Cohort.analysis;
import static io.tailtrim.input.Cohort.assertClean;
import static io.tailtrim.input.Cohort.assertSame;
import static io.tailtrim.input.Cohort.warning;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.result.Analysis;
import io.tailtrim.result.Warning;
import io.tailtrim.testing.Cli;
import io.tailtrim.testing.TestSpark;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the treatment, the outcome and the covariates may hold. */
class ColumnValuesTest {
  @TempDir Path folder;
  private Cohort cohort;

  @BeforeEach
  void makeCohort() {
    cohort = new Cohort(folder);
  }

  @ParameterizedTest
  @CsvSource({"1.0,0.0,1", "TRUE,false,TRUE", "Yes,NO,Yes", "Treated,control,Treated"})
  void usualTreatmentValuesNeedNoOption(String treated, String control, String reported) {
    Cli run = arms(treated, control).estimate(COVARIATES);
    assertClean(run, folder);
    assertThat(analysis(run).treatment().treated()).isEqualTo(reported);
  }

  @ParameterizedTest
  @CsvSource({"drug,placebo", "1,2"})
  void otherTreatmentValuesNeedTreated(String treated, String control) {
    arms(treated, control)
        .estimate(COVARIATES)
        .assertRefused(2, '"' + treated + '"', '"' + control + '"', "--treated");
    cohort
        .estimate(COVARIATES, "--treated", "other")
        .assertRefused(2, "\"other\"", '"' + treated + '"');
    assertClean(cohort.estimate(COVARIATES, "--treated", treated), folder);
  }

  @Test
  void aTreatmentHasExactlyTwoValues() {
    cohort.start("d", "2").estimate(COVARIATES).assertRefused(3, "must have two values", "\"2\"");
    cohort.set("d", row -> 1).estimate(COVARIATES).assertRefused(3, "Only one arm");
  }

  @Test
  void yesAndTrueAreOne() {
    cohort
        .set("one", row -> row % 3 == 0 ? 1 : 0)
        .set("yes", row -> row % 3 == 0 ? "Yes" : "no")
        .set("true", row -> row % 3 == 0);
    List<Analysis> analyses =
        cohort.estimate(COVARIATES, "--outcome", "one,yes,true,one = 1").findings().analyses();
    assertThat(analyses)
        .hasSize(4)
        .extracting(Analysis::estimates)
        .containsOnly(analyses.get(0).estimates());
  }

  @Test
  void datesAndTimesInTextAreNumbers() {
    cohort.set("born", row -> LocalDate.of(2000, 1, 1).plusDays(cohort.number("age", row)));
    cohort.set(
        "seen",
        row -> LocalDate.of(2024, 3, 10).atStartOfDay().plusSeconds(cohort.number("income", row)));
    assertClean(cohort.estimate("born,seen,region"), folder);
  }

  @Test
  void typedDecimalsDatesAndTimestampsAreNumbers() {
    cohort
        .frame()
        .selectExpr(
            "cast(y as decimal(20, 2)) y",
            "d = 1 d",
            "date_from_unix_date(age) age",
            "timestamp_seconds(income) income",
            "region")
        .write()
        .parquet(folder + "/typed");
    assertClean(Cohort.run("--input", folder + "/typed"), folder);
  }

  @Test
  void missingRowsAreCountedByColumn() {
    cohort.set("row", row -> row);
    Cli complete = cohort.estimate(COVARIATES, "--where", "`row` >= 7");
    cohort
        .start("income", "", "NA", "NaN", "N/A", "null", ".", "-99")
        .start("y", "NA")
        .start("region", "", "?");
    Cli run = cohort.estimate(COVARIATES, "--missing-values", "-99,?");
    assertSame(run, complete);
    assertThat(analysis(run).rows().dropped()).isEqualTo(7);
    assertThat(analysis(run).rows().missing())
        .isEqualTo(Map.of("y", 1L, "income", 7L, "region", 2L));
    assertThat(warning(run, Warning.Code.MISSING_ROWS)).isEmpty();
    cohort
        .estimate(COVARIATES, "--missing", "fail")
        .assertRefused(3, "\"income\" (6 rows)", "--missing drop");
  }

  @Test
  void moreThanOneRowInTwentyMissingIsAWarning() {
    cohort.start("age", Collections.nCopies(13, "").toArray(String[]::new));
    assertThat(warning(cohort.estimate(COVARIATES), Warning.Code.MISSING_ROWS))
        .contains("\"age\" (13 rows)");
  }

  @Test
  void strayWordsAreAnErrorInTextAndInTypedSources() {
    cohort
        .start("income", ">90k", "refused")
        .estimate(COVARIATES)
        .assertRefused(
            3, "\"income\" is numeric except for 2 values", "\">90k\"", "Line 2 of cohort.csv");
    TestSpark.session()
        .read()
        .option("header", true)
        .csv(cohort.file().toString())
        .createOrReplaceTempView("texts");
    Cohort.run("--table", "texts", "--covariates", "income")
        .assertRefused(3, "numeric except for 2 values", "\">90k\"");
  }

  @Test
  void categoricalKeepsWordsBesideNumbers() {
    cohort.set(
        "visits",
        row ->
            Map.of("north", row % 2 == 0 ? "1" : "1.0", "south", "2")
                .getOrDefault(cohort.cell("region", row), "3+"));
    assertClean(cohort.estimate("age,income,visits", "--categorical", "visits"), folder);
    Cli filtered =
        cohort.estimate(COVARIATES, "--where", "visits != '4+'", "--categorical", "visits");
    assertClean(filtered, folder);
    assertThat(analysis(filtered).notes()).noneMatch(note -> note.contains("no effect"));
  }

  @Test
  void levelsThatDifferOnlyInCaseArePointedOut() {
    assertThat(analysis(cohort.start("region", "North").estimate(COVARIATES)).notes())
        .anyMatch(
            note ->
                note.contains("\"North\"")
                    && note.contains("\"north\"")
                    && note.contains("lower("));
  }

  @ParameterizedTest
  @ValueSource(strings = {"y", "income"})
  void anInfiniteValueIsAnError(String column) {
    cohort
        .start(column, "-Inf")
        .estimate(COVARIATES)
        .assertRefused(3, '"' + column + "\" has an infinite value");
  }

  private Cohort arms(String treated, String control) {
    return cohort.set("d", row -> cohort.number("d", row) == 1 ? treated : control);
  }
}
