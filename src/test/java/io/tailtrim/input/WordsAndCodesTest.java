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
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Words that stand for numbers, and numbers that stand for words. */
class WordsAndCodesTest {
  @TempDir Path folder;
  private Cohort cohort;

  @BeforeEach
  void makeCohort() {
    cohort = new Cohort(folder).set("died", row -> row % 3 == 0 ? 1 : 0);
  }

  private Cohort status(String event, String other) {
    return cohort.set("status", row -> row % 3 == 0 ? event : other);
  }

  @ParameterizedTest
  @CsvSource({"dead,alive,DEAD", "2,1,2.0", "no,yes,no", "relapse,no,relapse", "F,N,F"})
  void theEventCountsAsOne(String event, String other, String named) {
    assertSame(
        status(event, other).estimate(COVARIATES, "--outcome", "status", "--event", named),
        cohort.estimate(COVARIATES, "--outcome", "died"));
  }

  @Test
  void theEventIsAskedForAndChecked() {
    status("dead", "alive")
        .estimate(COVARIATES, "--outcome", "status")
        .assertRefused(2, "\"alive\", \"dead\"", "--event");
    cohort
        .estimate(COVARIATES, "--outcome", "status", "--event", "died")
        .assertRefused(2, "--event is \"died\"", "\"dead\"");
    cohort
        .estimate(COVARIATES, "--outcome", "y,died", "--event", "dead")
        .assertRefused(2, "no outcome has that value");
    cohort
        .start("status", "lost")
        .estimate(COVARIATES, "--outcome", "status", "--event", "dead")
        .assertRefused(3, "two values", "\"lost\"");
  }

  @Test
  void theEventLeavesOtherOutcomesAlone() {
    status("dead", "alive").set("yes", row -> row % 3 == 0 ? "t" : "f");
    List<Analysis> analyses =
        cohort
            .estimate(COVARIATES, "--outcome", "died,status,yes", "--event", "dead")
            .findings()
            .analyses();
    assertThat(analyses)
        .hasSize(3)
        .extracting(Analysis::estimates)
        .containsOnly(analyses.get(0).estimates());
  }

  @Test
  void lettersAreTruthsInATreatment() {
    assertClean(
        cohort.set("d", row -> cohort.number("d", row) == 1 ? "t" : "f").estimate(COVARIATES),
        folder);
  }

  @ParameterizedTest
  @CsvSource({
    "area,0,true",
    "hospitalId,1,true",
    "zip_code,1,true",
    "paid,1,false",
    "lines of code,1,false"
  })
  void codesFittedAsASlopeAreWarnedOf(String name, String firstDigit, boolean warned) {
    cohort.set(name, row -> firstDigit + (2139 + row % 5));
    assertThat(warning(cohort.estimate(name), Warning.Code.CODES_AS_NUMBERS).contains(name))
        .isEqualTo(warned);
    assertThat(warning(cohort.estimate(name, "--categorical", name), Warning.Code.CODES_AS_NUMBERS))
        .isEmpty();
  }

  @Test
  void aCodeThatLostItsZeroIsNoText() {
    cohort.set("zip", row -> row % 2 == 0 ? "02139" : "10027");
    cohort
        .estimate(COVARIATES, "--where", "zip like '02%'")
        .assertRefused(2, "02139", "--categorical");
    assertThat(
            analysis(
                    cohort.estimate(
                        COVARIATES, "--where", "zip like '02%'", "--categorical", "zip"))
                .rows()
                .used())
        .isEqualTo(120);
  }

  @ParameterizedTest
  @ValueSource(strings = {"north.", "NORTH", "No-rth", "North !", "nor'th", "ｎｏｒｔｈ"})
  void theAdviceOnSpellingsJoinsThem(String spelling) {
    cohort.set(
        "region",
        row -> cohort.cell("region", row).replace("north", row % 2 == 0 ? "north" : spelling));
    String note =
        analysis(cohort.estimate(COVARIATES)).notes().stream()
            .filter(text -> text.contains(spelling))
            .findFirst()
            .orElseThrow();
    assertClean(
        cohort.estimate("age,income," + note.replaceAll(".* Write (.*) to join them.", "$1")),
        folder);
  }

  @Test
  void marksThatCarryMeaningMakeNoSpellings() {
    List<String> levels = List.of("A", "A-", "A+", "1-5", "15", "1.5", "-1", "1");
    cohort.set("region", row -> levels.get(row % levels.size()));
    assertThat(analysis(cohort.estimate(COVARIATES, "--categorical", "region")).notes())
        .noneMatch(note -> note.contains("has both"));
  }

  @Test
  void aUnitInATypedTableIsNamed() {
    cohort
        .frame()
        .selectExpr("*", "concat(age, ' days') stay", "concat(age % 4, '%') rate")
        .createOrReplaceTempView("stays");
    Cli many = Cohort.run("--table", "stays", "--covariates", "stay");
    many.assertRefused(3, "the unit \"days\"");
    String advice =
        many.err().replaceAll("\\s+", " ").replaceAll(".* Write (.*) for a numeric.*", "$1");
    assertClean(Cohort.run("--table", "stays", "--covariates", advice + ",income,region"), folder);
    assertThat(
            warning(
                Cohort.run("--table", "stays", "--covariates", "rate"),
                Warning.Code.NUMBERS_AS_CATEGORIES))
        .contains("the unit \"%\"");
  }
}
