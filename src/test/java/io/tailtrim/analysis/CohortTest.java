package io.tailtrim.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.result.Analysis;
import io.tailtrim.testing.Cli;
import io.tailtrim.testing.Estimates;
import io.tailtrim.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An outcome or a subgroup gets the result that a run of it alone would give. */
class CohortTest {
  @TempDir static Path folder;
  private static Path file;

  /** The young lack y, the old lack z, and the south has nobody of the first kind. */
  @BeforeAll
  static void write() throws IOException {
    Random random = new Random(4);
    StringBuilder csv = new StringBuilder("id,y,z,w,none,d,age,bmi,kind,sex,area\n");
    for (int i = 0; i < 600; i++) {
      double age = 20 + 50 * random.nextDouble();
      double bmi = age / 10 + random.nextGaussian();
      int kind = i % 2 == 0 ? random.nextInt(3) : 1 + random.nextInt(2);
      int sex = random.nextInt(2);
      boolean treated = random.nextDouble() < 0.5 + 0.2 * Math.sin(age / 8);
      double y = Math.sin(age / 5) + bmi + kind * sex + (treated ? 1 : 0) + random.nextGaussian();
      csv.append(
          "%s,%s,%s,%s,,%s,%s,%s,k%s,s%s,%s\n"
              .formatted(
                  i,
                  age < 35 ? "" : y,
                  age > 60 ? "" : y,
                  age < 35 ? "" : y * y,
                  treated ? 1 : 0,
                  age,
                  i % 7 == 0 ? "" : bmi,
                  kind,
                  sex,
                  i % 2 == 0 ? "north" : "south"));
    }
    file = Files.writeString(folder.resolve("data.csv"), csv);
  }

  private static List<Analysis> run(String options, Object... more) {
    return Cli.line("estimate --json --treatment d --input " + file + " " + options, more)
        .findings()
        .analyses();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--covariates spline(age),poly(bmi,2)",
        "--covariates age,bmi --missing indicate",
        "--covariates age --learner boosted --folds 2"
      })
  void anotherOutcomesGapsChangeNothing(String model) {
    List<Analysis> both = run(model + " --outcome z,y");

    assertThat(both).extracting(Analysis::outcome).containsExactly("z", "y");
    Analysis alone = run(model + " --outcome y").get(0);
    Estimates.assertSame(both.get(1), alone, 1e-7);
    assertThat(both.get(1).warnings()).isEqualTo(alone.warnings());
  }

  @Test
  void subgroupsKeepTheirOrderAndEveryOutcomeItsScores() {
    Path output = folder.resolve("out");
    String model = "--covariates spline(age) --by area";
    List<Analysis> all = run(model + " --outcome y,z,w,none --scores --id id --output", output);

    assertThat(all)
        .extracting(one -> one.group() + " " + one.outcome())
        .containsExactly(
            "north y",
            "north z",
            "north w",
            "north none",
            "south y",
            "south z",
            "south w",
            "south none");
    assertThat(all.get(3).error()).contains("No rows are left");
    Estimates.assertSame(
        all.get(6), run("--covariates spline(age) --outcome w --where area='south'").get(0), 1e-7);
    assertThat(
            TestSpark.session()
                .read()
                .parquet(output.resolve("scores.parquet").toString())
                .dropDuplicates("id", "outcome")
                .count())
        .isEqualTo(all.stream().mapToLong(one -> one.rows().used()).sum());
  }

  @Test
  void aSubgroupThatLacksTheFirstLevelHasItsOwnReference() {
    String model = "--outcome y --formula ~kind*age+kind*sex";
    Analysis south = run(model + " --by area").get(1);
    Analysis alone = run(model + " --where area='south'").get(0);

    Estimates.assertSame(south, alone, 1e-7);
    assertThat(south.propensity().coefficients())
        .extracting(coefficient -> coefficient.term())
        .isEqualTo(alone.propensity().coefficients().stream().map(c -> c.term()).toList());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--formula ~kind*age+kind:sex+cut(age,3)+bs(age,knots=median(age))",
        "--covariates age,bmi --missing indicate --learner boosted --folds 2"
      })
  void anOutcomeThatOneSubgroupOrEveryRowLacksFailsAlone(String model) {
    List<Analysis> all = run(model + " --outcome none,y,z --by age<35");

    assertThat(all)
        .filteredOn(one -> one.error() == null)
        .extracting(one -> one.group() + " " + one.outcome())
        .containsExactly("false y", "false z", "true z");
  }
}
