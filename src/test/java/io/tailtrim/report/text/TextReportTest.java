package io.tailtrim.report.text;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.analysis.Families;
import io.tailtrim.report.Examples;
import io.tailtrim.report.RichExamples;
import io.tailtrim.report.TerminalText;
import io.tailtrim.result.Analysis;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.Findings;
import io.tailtrim.result.Sensitivity;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextReportTest {
  @Test
  void oneAnalysisFitsAScreenWithTheWarningUnderTheHeadline() {
    String text = TextReport.render(Examples.single(), Families.ALL.sections());
    List<String> lines = text.lines().toList();
    assertThat(lines).hasSizeLessThanOrEqualTo(30).allMatch(line -> line.length() <= 80);
    assertThat(lines)
        .startsWith(
            "Effect of trained (yes vs no) on earnings: -14,593",
            "  (95% interval -19,525 to -9,661)");
    assertThat(lines.get(4)).startsWith("Warning [poor-overlap] The average effect");
    assertThat(text.replaceAll("\\s+", " "))
        .contains(
            "hajek ate -10,000 4,000 -18,000 -2,000 <0.001",
            "2,675 used of 2,700 read; 25 dropped (missing term0 in 25)",
            "185 treated (trained = yes), 2,490 control (trained = no)",
            "2 rows whose weighted outcome is 512,346 or more from the mean; correction -410",
            "left 1.25, right 3.50 at m = 21",
            "aipw-pooled: Too few rows.",
            "Left out the constant term",
            "override it with --delimiter");
  }

  @Test
  void manySubgroupsTakeALineEachAndShareTheirWarning() {
    String text = TextReport.render(Examples.subgroups(50, 2), Families.ALL.sections());
    assertThat(text.lines()).hasSizeLessThan(70).allMatch(line -> line.length() <= 80);
    assertThat(text.replaceAll(" +", " "))
        .containsOnlyOnce("Warning A [poor-overlap] In 49 of 50 analyses.")
        .contains(
            "area 49 -14,593 -19,525 -9,661 <0.001 2,675 185 A\n",
            "region = island: Every row is treated.");
  }

  @Test
  void outcomesThatFailAlikeShareOneReason() {
    List<Analysis> analyses =
        List.of(
            Examples.failed("a", "north", "One arm."),
            Examples.failed("b", "north", "One arm."),
            Examples.analysis("a", "south", "x", 1),
            Examples.failed("b", "south", "No rows."));
    assertThat(TextReport.render(Examples.findings("region", analyses), Families.ALL.sections()))
        .contains(
            "No estimate region = north: One arm.\nNo estimate b where region = south: No rows.\n");
  }

  @Test
  void aFewEstimatorsStandSideBySideForEachOutcome() {
    List<Analysis> analyses = new ArrayList<>();
    for (int unit : new int[] {1, 10, 100, 1000}) {
      analyses.add(
          Examples.analysis(
              "y" + unit,
              null,
              "x",
              1,
              unit,
              List.of(
                  Examples.estimate("ipw", unit, unit, null),
                  Examples.estimate("hajek", 2 * unit, unit, null))));
    }
    assertThat(
            TextReport.render(Examples.findings(null, analyses), Families.ALL.sections())
                .replaceAll(" +", " "))
        .contains(
            "y1 2,675 185 A\n* ipw 1.00 -1.00 3.00 <0.001\n hajek 2.00 0.00 4.00",
            " hajek 2,000 0 4,000");
  }

  @Test
  void aHeadlineWithNoValueIsNotReplacedByTheNextEstimator() {
    Estimate none = Examples.absent("crump", "No rows are left.");
    Analysis analysis =
        Examples.analysis(
            "y", null, "x", 1, 1, List.of(none, Examples.estimate("ipw", 1, 1, null)));
    assertThat(
            TextReport.render(Examples.findings(null, List.of(analysis)), Families.ALL.sections()))
        .startsWith(
            "Effect of trained (yes vs no) on y: not estimated\ncrump has no value. No rows are left.");
  }

  private static String flat(Findings findings) {
    String text = TextReport.render(findings, Families.ALL.sections());
    assertThat(text.lines()).allMatch(line -> line.length() <= 80);
    return text.replaceAll("\\s+", " ");
  }

  @Test
  void theRecommendedEstimateLeadsAndChaudhuriAndHillsFollowsBeforeAnyWarning() {
    assertThat(flat(RichExamples.difference()))
        .startsWith(
            "Effect of trained (yes vs no) on earnings: 2.000 (95% interval 1.500 to 2.500)")
        .containsSubsequence(
            "by spline.",
            RichExamples.REASON,
            "Chaudhuri and Hill's bias-corrected: 2.500 (1.900 to 3.100)",
            "Means 7.000 (std err 0.125) if treated, 5.000 (0.100) if not",
            "account for 18.1% of the remaining variation",
            "as strong as income could move the estimate by up to 1.03. This rests on few rows.",
            "Warning [poor-overlap]",
            "Warning [missing-rows]",
            "Warning [separation]",
            "bias-corrected ate 2.500");
  }

  @ParameterizedTest
  @CsvSource({
    "1, , as strong as income could move the estimate by any amount.",
    "0, 0, 'Nothing in the weights is lost without income, so that is no yardstick.'"
  })
  void aBenchmarkWithNoUsefulBoundSaysSoAndAipwStandsIn(
      double weightShare, Double bound, String sentence) {
    Sensitivity found =
        new Sensitivity(
            0.1,
            null,
            null,
            1.0,
            2.0,
            5.0,
            new Sensitivity.Benchmark(List.of("income"), 0.2, weightShare, 1.5, bound),
            null);
    List<Estimate> estimates =
        List.of(
            Examples.estimate("bias-corrected", 2, 1, null),
            Examples.estimate("aipw", 1, 1, null).with(found));
    assertThat(
            flat(
                Examples.findings(
                    null, List.of(Examples.analysis("y", null, "x", 1, 1, estimates)))))
        .contains("To explain the aipw estimate away", sentence);
  }

  @Test
  void aDefaultRunSaysWhatAdaptiveDidAndThatOnlyItLearned() {
    assertThat(flat(RichExamples.adaptive(0)))
        .containsSubsequence(
            "Models Both models were learned, for reason 0.",
            "Compare Chaudhuri and Hill's bias-corrected: 2.500",
            "Instead Overlap is poor. For the treated rows (--estimand att) the effect is 4.000 (3.500 to 4.500).",
            "Warning [poor-overlap]",
            "99 degrees of freedom, but adaptive finds its own",
            "Learner only adaptive uses it; boosted",
            "Propensity logit with 3 coefficients",
            "adaptive learned its own");
    assertThat(flat(RichExamples.difference()))
        .contains("Learner boosted", "Propensity learned, then recalibrated");
  }

  @Test
  void aSummaryNamesTheSubgroupsOfAFewStoriesAndCountsTheRest() {
    assertThat(flat(RichExamples.adaptive(200)))
        .containsSubsequence(
            "Where overlap is poor, adaptive-att gives the effect for the treated rows.",
            "area 0 2,670 yes A B C * adaptive 3.000",
            "adaptive-att 4.000 3.500 4.500 <0.001 area 1 2,670 A B C",
            "Warning A [poor-overlap]",
            "region = area 1, area 3, area 5, area 7, area 9, area 11 and 94 more: Nothing was found.",
            "region = area 6: Both models were learned, for reason 6.",
            "96 more lines")
        .doesNotContain("reason 8");
  }

  @Test
  void chaudhuriAndHillsEstimateSaysWhenItIsAboutOtherRows() {
    Estimate onTreated = RichExamples.adaptive(0).analyses().get(0).adaptation().answerable();
    List<Estimate> estimates = List.of(onTreated, Examples.estimate("bias-corrected", 2, 1, null));
    assertThat(
            flat(
                Examples.findings(
                    null, List.of(Examples.analysis("y", null, "x", 1, 1, estimates)))))
        .contains("bias-corrected, which is for all rows: 2.000");
  }

  @Test
  void anArmThatFailedDoesNotHideTheClustersOfTheOthers() {
    Findings arms = RichExamples.arms(2, 1);
    List<Analysis> failedFirst =
        List.of(Examples.failed("earnings", null, "No rows."), arms.analyses().get(0));
    assertThat(flat(RichExamples.findings(arms.settings(), failedFirst))).contains("100 by site");
  }

  @Test
  void aSlightWarningIsCutToItsFirstSentence() {
    assertThat(TextReport.render(RichExamples.difference(), Families.ALL.sections()))
        .contains(
            "\nWarning [separation] (slight) A rare level with 3 rows, none of them treated, is\n  seen in one arm only.\n\n");
  }

  @Test
  void everyRowIsAccountedFor() {
    assertThat(flat(RichExamples.difference()))
        .contains(
            "2,670 used of 2,700 read; 30 dropped (missing age in 25; weight 0 in 5)",
            "trained = yes in 20, trained = no in 5",
            "--missing indicate: income in 12",
            "No outcome 63 rows, kept",
            "185 treated (trained = yes), 2,000 control",
            "sampling weights from w",
            "100 by site; intervals use t with 99 degrees",
            "2,000 rows, the bound of --learner-rows; a learner bias of 0.0400",
            "weighted for the att");
  }

  @Test
  void aRatioOfRisksIsCalledThatAndItsErrorIsTheLogarithms() {
    assertThat(flat(RichExamples.ratio(2)))
        .contains(
            "earnings: risk ratio 2.000 (95% interval 1.000 to 4.000)",
            "Risks 0.300 (std err 0.125) if treated",
            "a risk ratio of 3.41 with both",
            "estimate se(log)");
  }

  @Test
  void armsStandSideBySideAndShareWhatTheyHaveInCommon() {
    assertThat(flat(RichExamples.arms(3, 1)))
        .startsWith("Effect of trained (dose 1, dose 2, dose 3 vs no) on earnings")
        .containsSubsequence(
            "trained dose 1 dose 2 dose 3 effect 1.000 2.000 -",
            "Chaudhuri and Hill 1.500 2.500 -",
            "mean (std err) 6.000 (0.125) 7.000 (0.125) -",
            "No estimate trained = dose 3: Too few rows.",
            "hajek 1.200 (0.300) 2.200 (0.300) -",
            "the att averages over the rows with trained = dose 1")
        .containsOnlyOnce("[poor-overlap]");
  }

  @Test
  void armsThatDoNotFitBesideEachOtherContinueBelow() {
    assertThat(flat(RichExamples.arms(19, 1))).contains("17.500 to 18.500", "dose 19");
  }

  @Test
  void manySubgroupsWithArmsNameBothAndStarTheRecommended() {
    assertThat(flat(RichExamples.arms(3, 4)))
        .contains(
            "area 3: dose 2 2,670 185 A B C * spline 2.000 1.500 2.500 <0.001 bias-corrected 2.500",
            "No estimate trained = dose 3: Too few rows.");
  }

  @Test
  void aTableOfLargeNumbersGivesUpAColumnToFit() {
    Analysis analysis =
        Examples.analysis(
            "y",
            null,
            "x",
            1,
            1,
            List.of(Examples.estimate("bias-corrected-centered", -1_234_567, 345_678, null)));
    assertThat(flat(Examples.findings(null, List.of(analysis))))
        .contains("bias-corrected-centered -1,234,567 345,678", "Estimands ate");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void namesFromTheDataCannotControlTheTerminal(int analyses) {
    assertThat(TextReport.render(Examples.hostile(analyses), Families.ALL.sections()))
        .doesNotContain("\u001b", "\u202e")
        .contains("\\u001b[2J\\u202e");
  }

  @Test
  void safeTextKeepsOrdinaryLettersAndSpellsOutTheRest() {
    assertThat(TerminalText.safe("Zürich 東京\r\n\u009b\u2066\u2028"))
        .isEqualTo("Zürich 東京\\r\\n\\u009b\\u2066\\u2028");
  }

  @Test
  void aTableSetsNumbersRightAndCountsWideCharacters() {
    TextTable table = new TextTable("place", "value", "note");
    table.add("東京", "-1.5", "x");
    table.add("a\tb", "1,000");
    assertThat(table).hasToString("place  value  note\n東京    -1.5  x\na\\tb   1,000\n");
  }
}
