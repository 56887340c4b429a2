package io.tailtrim.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.tailtrim.estimator.Estimand;
import io.tailtrim.estimator.Estimator;
import io.tailtrim.result.Analysis;
import io.tailtrim.result.Json;
import io.tailtrim.study.Settings;
import io.tailtrim.testing.Cli;
import io.tailtrim.testing.Estimates;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small seeded versions of the checks in docs/validation.md. */
class SimulationTest {
  private static JsonNode cells(String options) {
    return Cli.line("simulate --json " + options).json().get("cells");
  }

  /** Root mean squared errors from Table 1(a) of Chaudhuri and Hill. */
  @ParameterizedTest
  @CsvSource({
    "100, 0.25, .2058, .2055, .1513",
    "100, 1, .2126, .2102, .1602",
    "250, 0.25, .1295, .1294, .1003",
    "250, 1, .1486, .1469, .1103"
  })
  void reproducesThePapersTable(
      int n, double beta, double trimmed, double corrected, double byCovariate) {
    JsonNode rows =
        cells(
                "--design paper --replications 10000 --tail-index common --estimators tail-trimmed,bias-corrected,trim-covariate --n "
                    + n
                    + " --beta "
                    + beta)
            .at("/0/estimators");
    double[] expected = {trimmed, corrected, byCovariate};
    for (int j = 0; j < expected.length; j++) {
      assertThat(rows.get(j).get("rmse").asDouble()).isCloseTo(expected[j], withinPercentage(5));
    }
    assertThat(rows.get(2).get("trimmed_share").asDouble())
        .isCloseTo(n == 100 ? 0.43 : 0.364, within(1e-9));
  }

  @Test
  void theReportedIntervalCoversWhereThePapersDoesNot() {
    JsonNode cells =
        cells(
            "--design paper --n 250 --beta 2 --covariate-law normal,laplace --error-law normal,laplace --estimators bias-corrected --replications 2000");
    assertThat(cells)
        .hasSize(4)
        .allSatisfy(
            cell -> {
              // 94 to 97%, and two Monte Carlo errors either side.
              assertThat(cell.at("/estimators/0/coverage").asDouble()).isBetween(0.93, 0.98);
              assertThat(cell.at("/estimators/0/asymptotic_coverage").asDouble()).isLessThan(0.92);
            });
  }

  @Test
  void theStressGridMatchesAnIndependentImplementationAndWarns() {
    JsonNode cells =
        cells(
            "--design stress --n 2000 --beta 2,0.25,1 --estimators bias-corrected,hajek,aipw,aipw-pooled --replications 500");
    double[] coverage = {0.67, 0.55, 0.96, 0.94};
    for (int j = 0; j < coverage.length; j++) {
      double threeErrors =
          3 * Math.sqrt(coverage[j] * (1 - coverage[j]) * (1 / 500.0 + 1 / 2000.0));
      assertThat(cells.at("/0/estimators/" + j + "/coverage").asDouble())
          .isCloseTo(coverage[j], within(threeErrors));
    }
    assertThat(cells.at("/0/warning_rates/poor-overlap").asDouble()).isGreaterThanOrEqualTo(0.95);
    assertThat(cells.at("/1/warning_rates/poor-overlap").asDouble()).isLessThanOrEqualTo(0.05);
    assertThat(cells.at("/2/warning_rates/poor-overlap").asDouble()).isGreaterThanOrEqualTo(0.95);
  }

  /** Three Monte Carlo errors either side of 95%, and what is lost without the option. */
  @ParameterizedTest
  @CsvSource({
    "clustered, --cluster cluster",
    "sampled, --weights weight",
    "missing, --missing-outcomes weight"
  })
  void aComplicationIsCoveredOnlyWithItsOption(String design, String option) {
    String options =
        "--n 1500 --replications 300 --estimators hajek,aipw,spline,bias-corrected --design "
            + design;
    assertThat(cells(options + " " + option).at("/0/estimators"))
        .hasSize(4)
        .allSatisfy(row -> assertThat(row.get("coverage").asDouble()).isBetween(0.912, 0.988));
    assertThat(cells(options).at("/0/estimators"))
        .allSatisfy(row -> assertThat(row.get("coverage").asDouble()).isLessThan(0.9));
  }

  @Test
  void eachOfSeveralArmsIsScoredAndSoIsTheRecommendedEstimate() {
    JsonNode rows =
        cells("--design arms --n 1500 --replications 300 --estimators recommended,aipw")
            .at("/0/estimators");
    assertThat(rows)
        .extracting(
            row ->
                row.get("estimator").asText()
                    + " "
                    + row.get("arm").asText()
                    + " "
                    + row.get("true_effect"))
        .containsExactly("recommended 1 1.0", "aipw 1 1.0", "recommended 2 2.0", "aipw 2 2.0");
    // The spline, which is often the one recommended, adds an allowance and so may cover more.
    assertThat(rows)
        .allSatisfy(
            row ->
                assertThat(row.get("coverage").asDouble())
                    .isBetween(0.912, row.get("estimator").asText().equals("aipw") ? 0.988 : 1));
  }

  @Test
  void withTwentyTreatedRowsTheRecommendedEstimateCoversWhereThePapersDoesNot() {
    JsonNode cell =
        cells("--design rare --n 1000 --replications 300 --estimators recommended,bias-corrected")
            .get(0);
    assertThat(cell.at("/warning_rates/small-arm").asDouble()).isEqualTo(1);
    // 89%, less two Monte Carlo errors.
    assertThat(cell.at("/estimators/0/coverage").asDouble()).isGreaterThan(0.854);
    assertThat(cell.at("/estimators/1/coverage").asDouble()).isLessThan(0.854);
  }

  @Test
  void theRecommendedEstimateIsRefusedAnOutcomeModelThatDoesNotSuitTheOutcome() {
    String options =
        "simulate --design stress --n 200 --replications 3 --outcome-model logit --estimators ";
    assertThat(Cli.line(options + "recommended,hajek").out())
        .contains("recommended failed 3 times, first with: --outcome-model logit needs");
  }

  @Test
  void aRatioIsScoredAgainstTheRatioOfTheTrueMeans() {
    JsonNode cell =
        cells(
                "--design stress --beta 0.25 --n 1000 --replications 50 --scale ratio --estimators hajek")
            .get(0);
    assertThat(cell.get("true_effect").asDouble()).isCloseTo(3.0 / 2, within(1e-12));
    assertThat(cell.at("/estimators/0/mean").asDouble()).isCloseTo(1.5, within(0.02));
  }

  @Test
  void eachEstimatorIsScoredAgainstItsOwnEstimand() {
    JsonNode rows =
        cells(
                "--design stress --n 4000 --beta 0.5 --response quadratic --estimators hajek,hajek-att,hajek-atc,overlap,crump --replications 200")
            .at("/0/estimators");
    assertThat(rows)
        .allSatisfy(
            row ->
                assertThat(row.get("mean").asDouble())
                    .isCloseTo(
                        row.get("true_effect").asDouble(),
                        within(4 * row.get("mean_mc_error").asDouble())));
    assertThat(rows.at("/0/true_effect").asDouble()).isEqualTo(1.5);
    assertThat(rows.at("/3/true_effect").asDouble()).isLessThan(1.45);
    // The logistic law's characteristic function gives E cos x1.
    assertThat(new StressPopulation(Response.CURVED, 2).averageEffect())
        .isCloseTo(1 + Math.sqrt(3) / Math.sinh(Math.sqrt(3)), within(1e-11));
  }

  @Test
  void aSeedFixesTheOutputWhateverTheTasksAndTheGrid() {
    Grid.Cell cell = new Grid.Cell(new PaperPopulation(Law.LAPLACE, Law.NORMAL, 0.25, 1, 4), 100);
    Experiment experiment = Experiment.of(cell, Settings.DEFAULTS, 7);
    JsonNode inOneLoop =
        Json.read(
            Json.write(Scoring.cell(experiment, Simulation.replicate(experiment, 0, 30))),
            JsonNode.class,
            "the cell");
    assertThat(
            cells(
                    "--design paper --case 3,4 --covariate-law laplace --n 100 --replications 30 --seed 7")
                .get(1))
        .isEqualTo(inOneLoop);
    assertThat(
            cells(
                    "--design paper --case 4 --covariate-law laplace --n 100 --replications 30 --seed 8")
                .get(0))
        .isNotEqualTo(inOneLoop);
  }

  @Test
  void failedReplicationsAreCountedInEveryFormat(@TempDir Path folder) throws IOException {
    String options = "--design paper --case 1 --n 10 --beta 2 --replications 100 --estimators ipw";
    int failed = cells(options).at("/0/estimators/0/failed").asInt();
    assertThat(failed).isBetween(1, 99);
    assertThat(Cli.line("simulate " + options).out()).contains("ipw failed " + failed + " times");
    String printed = Cli.line("simulate --csv " + options, "--output", folder).out();
    assertThat(Files.readString(folder.resolve("estimates.csv"))).isEqualTo(printed);
    List<List<String>> csv = printed.lines().map(line -> List.of(line.split(","))).toList();
    assertThat(csv.get(1).get(csv.get(0).indexOf("failed"))).isEqualTo(String.valueOf(failed));
  }

  @Test
  void statisticsOfFourTrialsWorkedOnPaper() {
    List<Experiment.Trial> trials = new ArrayList<>(List.of(Experiment.Trial.failed("why")));
    DoubleStream.of(0, 1, 2, 5)
        .forEach(e -> trials.add(new Experiment.Trial(e, e - 1.5, e + 1.5, 0.1, 2, null)));
    SimulationResult.Performance p =
        Scoring.performance(
            new Experiment.Scored(Estimator.BIAS_CORRECTED, Estimand.ATE, 1), trials, 1, 10, 0.95);
    // The errors are -1, 0, 1 and 4. The largest KS gap is at the first: Phi(-0.4714) = 0.31868.
    assertThat(
            new double[] {
              p.mean(),
              p.median(),
              p.rmse(),
              p.coverage(),
              p.asymptoticCoverage(),
              p.medianWidth(),
              p.trimmedShare(),
              p.reject05(),
              p.reject10(),
              p.ksRatio(),
              p.meanMcError()
            })
        .containsExactly(
            new double[] {
              2,
              1.5,
              Math.sqrt(4.5),
              0.75,
              0.25,
              3,
              0.2,
              0,
              0.25,
              0.31868 * 2 / 1.3581,
              Math.sqrt(14 / 3.0) / 2
            },
            within(1e-4));
    assertThat(p.failed()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--design paper --n 100,2 | --n is 2",
        "--design paper --n 100 --case 5 | --case",
        "--design paper --n 100 --case 1 --alpha 1 | fixes alpha",
        "--design stress --n 100 --case 1 | belong to --design paper",
        "--design paper --n 100 --beta NaN | --beta",
        "--design stress --n 100 --replications 0 | --replications",
        "--design stress --n 100 --cluster cluster | has no column",
        "--design sampled --n 100 --weights w | is \"weight\"",
        "--design paper --n 100 --scale ratio | have no ratio",
        "--n 100 | --design"
      })
  void anImpossibleGridIsRefused(String options, String message) {
    Cli.line("simulate " + options).assertRefused(2, message);
  }

  @Test
  void everyShippedJobRuns() throws IOException {
    try (Stream<Path> jobs = Files.list(Path.of("jobs", "simulations"))) {
      assertThat(jobs.toList())
          .isNotEmpty()
          .allSatisfy(
              job ->
                  assertThat(cells("--n 200 --beta 1 --replications 1 --job " + job)).isNotEmpty());
    }
  }

  @Test
  void generateWritesTheExampleAndDestroysNothing(@TempDir Path folder) throws IOException {
    String command = "generate --design stress --beta 1 --n 2000 --output";
    Path csv = folder.resolve("sample.csv");
    assertThat(Cli.line(command, csv).err()).contains("true average effect is 1.");
    assertThat(Files.readAllLines(csv)).hasSize(2_001).first().isEqualTo("id,y,d,x1,x2,x3,p");
    Cli.line(command, csv).assertRefused(2, "--overwrite");
    Cli.line(command, folder, "--overwrite").assertRefused(2, "not replaced");
    Path parquet = folder.resolve("sample");
    assertThat(Cli.line(command, parquet).status()).isZero();
    assertThat(Cli.line(command, parquet, "--overwrite", "--extra-covariates", 2).status())
        .isZero();
    String estimate = "estimate --json --job jobs/example.conf";
    Analysis example = Cli.line(estimate).findings().analyses().get(0);
    Estimates.assertSame(
        Cli.line(estimate, "--input", parquet).findings().analyses().get(0), example, 1e-10);
    Estimates.assertSame(
        Cli.line(estimate, "--input", csv).findings().analyses().get(0), example, 1e-10);
  }
}
