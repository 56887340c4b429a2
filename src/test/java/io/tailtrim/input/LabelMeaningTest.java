package io.tailtrim.input;

import static io.tailtrim.input.Cohort.analysis;
import static io.tailtrim.input.Cohort.assertSame;
import static io.tailtrim.input.Cohort.warning;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.result.Warning;
import io.tailtrim.testing.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Value labels that contradict their codes, or that stand for no answer. */
class LabelMeaningTest {
  @TempDir Path folder;
  private Cohort cohort;

  @BeforeEach
  void makeCohort() {
    cohort = new Cohort(folder);
  }

  private Cli run(Map<String, Map<Integer, String>> labels, Object... options) throws IOException {
    List<Object> all = new ArrayList<>(List.of(options));
    all.addAll(List.of("--input", LabelledFile.write(folder, cohort, labels)));
    all.addAll(List.of("--covariates", "age"));
    return Cohort.run(all.toArray());
  }

  @ParameterizedTest
  @CsvSource({
    "Treatment, Control",
    "Exposed, Unexposed",
    "Aspirin, Placebo",
    "0. Yes, 1. No",
    "Smoker, Nonsmoker",
    "Surgery, Standard treatment",
    "Intervention group, Group B",
    "Ja, Nein",
    "Unsupervised exercise, Control",
    "Non-invasive ventilation, Control group",
    "Standard dose, Placebo",
    "Usual care plus coaching, Usual care",
    "Tight control, Standard of care"
  })
  void labelsThatPutTheTreatedAtZeroAreAskedAbout(String zero, String one) throws IOException {
    run(Map.of("d", Map.of(0, zero, 1, one))).assertRefused(2, zero, one, "--treated");
  }

  @ParameterizedTest
  @CsvSource({
    "Domestic, Foreign",
    "M, F",
    "No treatment, Treatment",
    "Active control, Aspirin",
    "Placebo, Standard dose",
    "Usual care, Usual care plus coaching",
    "No, Control",
    "Poor control, Good control",
    "No treatment, Placebo"
  })
  void otherLabelsLeaveTheTreatedAtOne(String zero, String one) throws IOException {
    assertThat(analysis(run(Map.of("d", Map.of(0, zero, 1, one)))).arm()).isEqualTo(one);
  }

  @Test
  void theFirstLineNamesBothArms() throws IOException {
    Path file = LabelledFile.write(folder, cohort, Map.of("d", Map.of(0, "Drug", 1, "Placebo")));
    assertThat(
            Cli.line(
                    "estimate --outcome y --treatment d --covariates age --treated 0 --input", file)
                .out())
        .startsWith("Effect of d (Drug vs Placebo) on y: -");
  }

  @Test
  void anOutcomeWithYesAtZeroIsAskedAbout() throws IOException {
    cohort.set("y", row -> row % 3 == 0 ? 0 : 1).set("income", row -> row % 2);
    Map<Integer, String> reversed = Map.of(0, "Yes", 1, "No");
    run(Map.of("y", reversed)).assertRefused(2, "\"Yes\"", "--event");
    run(Map.of("y", Map.of(0, "Yes", 1, "No", 9, "Refused"))).assertRefused(2, "--event");
    assertSame(
        run(Map.of("y", reversed, "income", reversed), "--outcome", "y,income", "--event", "Yes"),
        cohort.estimate("age", "--outcome", "y = 0"));
    assertThat(analysis(run(Map.of("y", Map.of(0, "Alive", 1, "Dead")))).notes())
        .contains("In \"y\", \"Dead\" counts as 1 and \"Alive\" as 0.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "40 | Don't know | 41 | 41. Refused",
        "-8 | DK, no answer | 98 | N/A (skip)",
        "40 | Missing | 41 | Missing"
      })
  void theAdviceOnNonAnswersRunsAsPrinted(int code, String label, int other, String otherLabel)
      throws IOException {
    cohort.set("y", row -> row % 10 == 0 ? code : row % 10 == 1 ? other : 1 + row % 3);
    Map<String, Map<Integer, String>> labels =
        Map.of("y", Map.of(1, "low", 2, "not sure", 3, "high", code, label, other, otherLabel));
    Matcher advice =
        Pattern.compile("--missing-values[ =]\"([^\"]+)\"")
            .matcher(warning(run(labels), Warning.Code.NON_ANSWERS));
    assertThat(advice.find()).isTrue();
    Cli advised = run(labels, "--missing-values=" + advice.group(1));
    assertThat(warning(advised, Warning.Code.NON_ANSWERS)).isEmpty();
    // Ages of 40 and 41 must stay.
    assertSame(advised, cohort.estimate("age", "--where", "y between 1 and 3"));
  }

  @Test
  void nonAnswersCountInANumericCovariateAndOnlyWhereARowHasThem() throws IOException {
    Map<String, Map<Integer, String>> labels = Map.of("age", Map.of(98, "Not stated"));
    assertThat(warning(run(labels), Warning.Code.NON_ANSWERS)).isEmpty();
    cohort.start("age", "98", "98");
    assertThat(warning(run(labels), Warning.Code.NON_ANSWERS))
        .contains("\"age\"", "98 \"Not stated\" (2 rows)");
  }

  @ParameterizedTest
  @CsvSource({"Insured, Uninsured", "Survived, Did not survive", "Compliant, Non-compliant"})
  void anOutcomeMayHaveABadEventAtOne(String zero, String one) throws IOException {
    cohort.set("y", row -> row % 3 == 0 ? 1 : 0);
    assertSame(run(Map.of("y", Map.of(0, zero, 1, one))), cohort.estimate("age"));
  }

  @Test
  void nonAnswersAreFoundInsideExpressions() throws IOException {
    cohort.set("income", row -> row % 10 == 0 ? 8 : 1 + row % 5);
    Map<String, Map<Integer, String>> labels =
        Map.of("income", Map.of(1, "low", 5, "high", 8, "Refused"));
    for (List<String> use :
        List.of(
            List.of("--outcome", "income >= 4"),
            List.of("--treatment", "income >= 4"),
            List.of("--outcome-covariates", "log(income)"),
            List.of("--outcome-covariates", "income^2"))) {
      assertThat(warning(run(labels, use.toArray()), Warning.Code.NON_ANSWERS))
          .contains("\"income\"", use.get(1), "8 \"Refused\" (24 rows)", "values \"Refused\"");
    }
    Cli advised = run(labels, "--outcome", "income >= 4", "--missing-values", "Refused");
    assertSame(
        advised, cohort.estimate("age", "--outcome", "income >= 4", "--where", "income < 8"));
    assertThat(warning(advised, Warning.Code.NON_ANSWERS)).isEmpty();
    for (String deliberate :
        List.of("income = 8", "income = 'Refused'", "if(income > 5, null, income)")) {
      assertThat(warning(run(labels, "--outcome", deliberate + ",y"), Warning.Code.NON_ANSWERS))
          .isEmpty();
    }
  }
}
