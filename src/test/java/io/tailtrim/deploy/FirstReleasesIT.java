package io.tailtrim.deploy;

import io.tailtrim.Result;
import io.tailtrim.ml.TailtrimEstimator;
import io.tailtrim.ml.TailtrimModel;
import io.tailtrim.testing.ProgramSession;
import io.tailtrim.testing.Visits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * {@link JarIT} cannot see what is called by reflection, so the first release of each line runs.
 */
class FirstReleasesIT {
  @ParameterizedTest
  @ValueSource(strings = {"spark-3.5.0", "spark-4.0.0"})
  void aStageIsFittedToParquetSavedAndLoaded(String spark, @TempDir Path folder)
      throws IOException {
    Command.testProgram(Program.class, spark).with(folder).in(folder).run().succeeded();

    Visits.assertRight(Result.fromJson(Files.readString(folder.resolve("result.json"))));
  }

  public static final class Program {
    private Program() {}

    public static void main(String[] args) throws IOException {
      try (SparkSession spark = ProgramSession.start()) {
        String rows = args[0] + "/rows";
        String model = args[0] + "/model";
        Visits.frame(spark).write().parquet(rows);
        new TailtrimEstimator()
            .setStudy(Visits.study().build())
            .fit(spark.read().parquet(rows).where("age > 0"))
            .save(model);
        TailtrimModel loaded = TailtrimModel.load(model);
        loaded.transform(spark.read().parquet(rows)).collectAsList();
        Files.writeString(Path.of(args[0], "result.json"), loaded.result().toJson());
      }
    }
  }
}
