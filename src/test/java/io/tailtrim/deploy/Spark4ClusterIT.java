package io.tailtrim.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.testing.TestSpark;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Spark4ClusterIT extends ClusterContract {
  Spark4ClusterIT() {
    super(4);
  }

  @Test
  void theMllibSolverEqualsLocalMode() {
    List<String> job = words(estimate(parquet), "--solver", "mllib");

    Results.assertSameAnalyses(resultOf(submit(KRYO).with(job)), Results.parse(Results.local(job)));
  }

  /** Spark 4 has another Commons Compress, and a file's dictionary must reach its executors. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "haven-trial.sas7bdat; --covariates age",
        "haven-trial.dta; --formula ns(age,2)+region*I(age>50) --where region!='east'",
        "openpyxl-trial.xlsx; --covariates poly(age,2) --sheet 2"
      })
  void otherProgramsFilesEqualLocalMode(String name, String options) {
    List<String> job =
        words(
            List.of(("estimate --json --outcome y --treatment drug " + options).split(" ")),
            "--input",
            Command.CHECKOUT.resolve("src/test/resources/packages").resolve(name));

    Results.assertSameAnalyses(resultOf(submit(KRYO).with(job)), Results.parse(Results.local(job)));
  }

  @Test
  void aSimulationEqualsLocalMode() {
    List<String> job =
        List.of(
            "simulate --design paper --n 200 --beta 1 --replications 20 --seed 3 --json"
                .split(" "));

    var cells = resultOf(submit(KRYO).with(job)).path("cells");

    assertThat(cells).isNotEmpty();
    Results.assertSame("cells", cells, Results.parse(Results.local(job)).path("cells"));
  }

  @Test
  void generatedRowsEqualThoseOfLocalMode() {
    List<String> job = List.of("generate --design stress --n 3000 --seed 3 --output".split(" "));
    Path here = folder.resolve("here.parquet");
    Path there = folder.resolve("there.parquet");
    Results.local(words(job, here));

    submit(KRYO).with(words(job, there)).run().succeeded();

    Dataset<Row> rows = TestSpark.session().read().parquet(there.toString());
    assertThat(rows.count()).isEqualTo(3000);
    assertThat(rows.exceptAll(TestSpark.session().read().parquet(here.toString())).count())
        .isZero();
  }
}
