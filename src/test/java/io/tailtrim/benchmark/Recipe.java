package io.tailtrim.benchmark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import java.util.function.UnaryOperator;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.functions;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** What a Spark user would write by hand, with MLlib's defaults. Each returns the mean of Z. */
final class Recipe {
  private Recipe() {}

  static double withLogisticRegression(Dataset<Row> rows, String[] covariates) {
    return run(
        rows,
        covariates,
        points ->
            new LogisticRegression()
                .setLabelCol("d")
                .fit(points)
                .transform(points)
                .withColumn(
                    "score", functions.vector_to_array(col("probability"), "float64").getItem(1)));
  }

  static double withGeneralizedLinearRegression(Dataset<Row> rows, String[] covariates) {
    return run(
        rows,
        covariates,
        points ->
            new GeneralizedLinearRegression()
                .setFamily("binomial")
                .setLabelCol("d")
                .setPredictionCol("score")
                .fit(points)
                .transform(points));
  }

  private static double run(
      Dataset<Row> rows, String[] covariates, UnaryOperator<Dataset<Row>> score) {
    Dataset<Row> points =
        new VectorAssembler()
            .setInputCols(covariates)
            .setOutputCol("features")
            .transform(rows)
            .select("y", "d", "features")
            .cache();
    Dataset<Row> z =
        score.apply(points).select(expr("y * if(d = 1, 1 / score, -1 / (1 - score))").as("z"));
    Row moments = z.selectExpr("avg(z)", "stddev(z)", "count(z)").first();
    int tail = (int) Math.round(16 * Math.log(moments.getLong(2)));
    z.orderBy(col("z").desc()).limit(tail).collectAsList();
    z.orderBy(col("z")).limit(tail).collectAsList();
    points.unpersist(true);
    return moments.getDouble(0);
  }
}
