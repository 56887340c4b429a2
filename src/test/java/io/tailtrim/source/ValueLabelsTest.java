package io.tailtrim.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.result.Analysis;
import io.tailtrim.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A labelled file against the CSV file of its codes. */
class ValueLabelsTest {
  private static Cli run(String extension, String options) {
    return Cli.line(
        "estimate --json --estimators hajek " + options + " --input",
        Packages.path("haven-trial." + extension));
  }

  private static Analysis analysis(String extension, String options) {
    return run(extension, options).findings().analyses().get(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "dta | --outcome y --treatment arm --treated Aspirin | --outcome y",
        "sav | --outcome y --treatment arm --treated 2 | --outcome y",
        "dta | --outcome dead --treatment drug | --outcome dead",
        "dta | --outcome y --treatment drug --where region!='east' | --outcome y --where region!=2",
        "sav | --outcome y --treatment drug --where region!=2 | --outcome y --where region!=2",
        "sav | --outcome y --treatment drug --where upper(region)like'%TH' | --outcome y --where region!=2",
      })
  void labelsAndCodesMeanTheSame(String extension, String labelled, String coded) {
    Analysis found = analysis(extension, labelled + " --covariates age,region");
    Analysis expected =
        analysis("csv", coded + " --treatment drug --covariates age,region --categorical region");
    assertThat(found.estimates().get(0).estimate())
        .isCloseTo(expected.estimates().get(0).estimate(), within(1e-9));
    assertThat(found.treatment().treated()).isEqualTo("aspirin");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Dead", "1"})
  void anEventIsNamedByLabelOrByCode(String event) {
    String rest = " --treatment drug --covariates age";
    assertThat(
            analysis("sav", "--outcome fate --event " + event + rest).estimates().get(0).estimate())
        .isCloseTo(
            analysis("csv", "--outcome dead" + rest).estimates().get(0).estimate(), within(1e-9));
  }

  @Test
  void aQuantityWithAFewLabelsStaysANumberAndSaysSo() {
    Cli result = run("dta", "--outcome y --treatment drug --covariates age,region");
    assertThat(result.json().findValuesAsText("term")).contains("age", "region=north");
    assertThat(result.findings().input().notes())
        .anySatisfy(note -> assertThat(note).contains("\"age\"", "90 \"90 or more\""));
  }

  @Test
  void whatCodesCannotDecideIsAsked() {
    run("dta", "--outcome y --treatment arm --covariates age")
        .assertRefused(2, "aspirin", "placebo", "--treated");
    run("dta", "--outcome fate --treatment drug --covariates age")
        .assertRefused(2, "\"fate\"", "--event");
    run("dta", "--outcome y --treatment drug --covariates age --where region='west'")
        .assertRefused(2, "'west'", "\"north\"");
  }
}
