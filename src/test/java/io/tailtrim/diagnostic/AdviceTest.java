package io.tailtrim.diagnostic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.result.Analysis;
import io.tailtrim.result.Warning;
import io.tailtrim.testing.Cli;
import io.tailtrim.testing.Estimates;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Warnings and refusals speak of the user's own columns and values. */
class AdviceTest {
  private static final int ROWS = 900;
  private static final String WEIGHT = " --missing-outcomes weight";
  private static final String LEARNER = " --learner boosted --folds 2";

  @TempDir static Path folder;
  private static Path file;

  /** The effect of d is 1. Each further outcome is y with gaps of its own kind. */
  @BeforeAll
  static void write() throws IOException {
    Random random = new Random(8);
    StringJoiner csv = new StringJoiner("\n");
    csv.add(
        "y,level,cell,old,middle,random,rare,d,age,x,area,lane,nodes,drug,dose,site,ward,bySite,byBand,coded,diagonal,room,byRoom");
    for (int i = 0; i < ROWS; i++) {
      int age = 20 + i % 50;
      double x = random.nextGaussian();
      String area = new String[] {"north", "south", "west"}[i % 3];
      boolean d = random.nextDouble() < 1 / (1 + Math.exp(-0.5 * x));
      double y = age / 10.0 + x + (d ? 1 : 0) + 0.5 * random.nextGaussian();
      int nodes = i % 2 == 0 ? 0 : 1 + random.nextInt(20);
      int site = i % 30;
      csv.add(
          Stream.of(
                  y,
                  area.equals("west") ? "" : y,
                  area.equals("west") && d ? "" : y,
                  age >= 60 && d ? "" : y,
                  age >= 40 && age <= 49 && !d ? "" : y,
                  random.nextDouble() < 1 / (1 + Math.exp(-1 + 0.7 * x)) ? y : "",
                  i < 3 ? "" : y,
                  d ? 1 : 0,
                  age,
                  x,
                  area,
                  i < 3 ? "odd" : "even",
                  nodes,
                  nodes > 0 && d ? 1 : 0,
                  d ? 5 + random.nextInt(40) : 0,
                  "s" + site,
                  site,
                  site / 5 % 2,
                  age >= 35 && age < 55 ? 1 : 0,
                  i == 7 ? 999 : age,
                  (age - 45) / 14.0 + (site - 15) / 9.0 + (nodes - 5) / 7.0 > 2.5 ? "" : y,
                  i % 60,
                  i % 60 * 7 / 3 % 2)
              .map(String::valueOf)
              .collect(Collectors.joining(",")));
    }
    file = Files.writeString(folder.resolve("data.csv"), csv.toString());
  }

  private static Cli run(String options) {
    return Cli.line("estimate " + options + " --input", file);
  }

  private static Analysis analyse(String options) {
    return run("--json " + options).findings().analyses().get(0);
  }

  private static Warning warning(Analysis analysis, Warning.Code code) {
    assertThat(Estimates.codes(analysis)).contains(code.label());
    return analysis.warnings().stream().filter(w -> w.code() == code).findFirst().orElseThrow();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "level  | age,x,area | area = west \\(300 rows\\)",
        "cell   | age,x,area | area = west \\(\\d+ rows of the treated\\)",
        "old    | age,x,area | age from 60 to 69 \\(\\d+ rows of the treated\\)",
        "middle | age,x,area | age from 40 to 49 \\(\\d+ rows of the controls\\)"
      })
  void rowsThatNobodyCanStandInForAreNamed(String outcome, String covariates, String where) {
    String study = "--treatment d --outcome " + outcome + " --covariates " + covariates;
    Analysis weighted = analyse(study + WEIGHT);

    Warning warning = warning(weighted, Warning.Code.UNSEEN_OUTCOMES);
    assertThat(warning.slight()).isFalse();
    assertThat(warning.message()).containsPattern(where).contains("censoring");
    assertThat(Estimates.codes(weighted))
        .containsAll(Estimates.codes(analyse(study + " --adapt never")));
    assertThat(Estimates.of(weighted, "hajek").estimate()).isNotNull();
    assertThat(Estimates.of(weighted, "hajek").note()).contains("only weights");
    assertThat(weighted.recommended()).isEqualTo("adaptive");
    assertThat(weighted.quoted().orElseThrow().estimate()).isCloseTo(1, within(0.25));
  }

  @Test
  void anEstimatorThatOnlyWeightsIsNotQuotedEvenIfNamed() {
    String study = "--treatment d --outcome level --covariates age,x,area" + WEIGHT;

    assertThat(analyse(study + " --estimators hajek,regression").recommended())
        .isEqualTo("regression");
    assertThat(run(study + " --estimators hajek").out()).contains("hajek has no value");
    assertThat(run(study).out()).doesNotContain("Chaudhuri and Hill's");
    Cli whole = run(study + " --fail-on unseen-outcomes --output " + folder.resolve("out"));
    assertThat(whole.status()).as(whole.err()).isEqualTo(4);
  }

  @Test
  void gapsThatWeightsCanCoverLeaveEveryEstimate() {
    String study = "--treatment d --covariates age,x,area,lane" + WEIGHT;
    Analysis rare = analyse(study + " --outcome rare");

    assertThat(Estimates.codes(analyse(study + " --outcome random")))
        .doesNotContain("unseen-outcomes", "missing-rows");
    assertThat(warning(rare, Warning.Code.UNSEEN_OUTCOMES).slight()).isTrue();
    assertThat(Estimates.of(rare, "hajek").estimate()).isNotNull();
  }

  @Test
  void aCurveIsCalledByItsColumn() {
    Analysis analysis =
        analyse(
            "--outcome y --treatment drug --covariates spline(nodes),poly(coded,2),spline(bySite)");

    assertThat(warning(analysis, Warning.Code.SEPARATION).message())
        .contains("The 450 rows with nodes = 0 are all controls.");
    assertThat(warning(analysis, Warning.Code.DROPPED_TERMS).message())
        .contains("part of the curve in bySite");
    assertThat(warning(analysis, Warning.Code.EXTREME_VALUE).message())
        .contains("\"coded\" holds 999");
    assertThat(
            Stream.concat(
                analysis.warnings().stream().map(Warning::message),
                analysis.estimates().stream().map(estimate -> String.valueOf(estimate.note()))))
        .noneMatch(text -> text.contains("spline(") || text.contains("poly("));
    assertThat(run("--outcome y --treatment drug --covariates spline(nodes) --adapt never").out())
        .contains("largest gap")
        .doesNotContain("spline(nodes,4)");
    run("--outcome y --treatment d --covariates x,spline(dose)").assertRefused(3, "by \"dose\",");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "d      | age,x,dose | by \"dose\", so",
        "byBand | age,x      | by \"age\", so",
        "bySite | x,site     | each value of \"site\"",
        "bySite | x,ward     | name it in --cluster"
      })
  void theLearnerNamesWhatGivesTheTreatmentAway(String treatment, String covariates, String text) {
    Cli run = run("--outcome y --treatment " + treatment + " --covariates " + covariates + LEARNER);

    run.assertRefused(3, text);
    assertThat(run.err()).doesNotContain("log-odds");
  }

  @Test
  void onlyGroupsAreOfferedAsClusters() {
    run("--outcome y --treatment bySite --covariates x,site").assertRefused(3, "--cluster");
    assertThat(run("--outcome y --treatment d --covariates x,dose").err())
        .contains("\"dose\"")
        .doesNotContain("--cluster");
  }

  @Test
  void groupsAreOfferedAsClustersEvenIfTheLearnerDoesNotQuiteTellThemApart() {
    Analysis analysis =
        analyse(
            "--outcome y --treatment byRoom --covariates age,room --estimators hajek" + LEARNER);

    assertThat(warning(analysis, Warning.Code.POOR_OVERLAP).message())
        .contains("each value of \"room\"", "--cluster");
  }

  @Test
  void rowsThatOnlyACombinationOfCovariatesLeavesUnseenAreFound() {
    Analysis analysis =
        analyse(
            "--outcome diagonal --treatment d --covariates age,x,ward,nodes --adapt never"
                + WEIGHT);

    Warning warning = warning(analysis, Warning.Code.UNSEEN_OUTCOMES);
    assertThat(warning.slight()).isFalse();
    assertThat(warning.message()).contains("a combination of the covariates");
  }
}
