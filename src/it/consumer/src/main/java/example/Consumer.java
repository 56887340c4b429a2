package example;

import io.tailtrim.Study;
import io.tailtrim.Tailtrim;
import io.tailtrim.ml.TailtrimEstimator;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Takes a Parquet path with the columns y, d and x, and prints the result as JSON. Then saves a
 * fitted pipeline to the folder "model", and the rows that it scores to "scored".
 */
public class Consumer {
  public static void main(String[] args) throws Exception {
    try (SparkSession spark = SparkSession.builder().getOrCreate()) {
      Dataset<Row> rows = spark.read().parquet(args[0]);
      Study study = Study.builder().outcome("y").treatment("d").covariates("x").build();
      System.out.println(Tailtrim.estimate(rows, study).toJson());

      PipelineStage[] stages = {new TailtrimEstimator().setStudy(study)};
      new Pipeline().setStages(stages).fit(rows).write().save("model");
      PipelineModel.load("model").transform(rows).write().parquet("scored");
    }
  }
}
