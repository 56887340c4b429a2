package io.tailtrim.spark;

import io.tailtrim.propensity.Link;
import io.tailtrim.propensity.NewtonSolver;
import io.tailtrim.propensity.Solver;
import io.tailtrim.sample.Block;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Slice;
import io.tailtrim.sample.TermMatrix;
import io.tailtrim.sample.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * The logit by MLlib's LogisticRegression, on the same rows and terms as the Newton solver. MLlib
 * stops without complaint when it runs out of iterations; {@link Information} notices.
 */
public record MllibSolver(SparkSession spark, SparkSample sample, int maxIterations)
    implements Solver {
  /** L-BFGS takes many cheap iterations where Newton takes few. */
  private static final int ITERATIONS_PER_NEWTON_STEP = 10;

  private static final double TOLERANCE = 1e-15;

  @Override
  public CompletableFuture<Solution> solve(Rows rows, Terms terms, Link link) {
    if (terms.size() == 1) {
      return new NewtonSolver(maxIterations).solve(rows, terms, link);
    }
    Slice slice = rows.slice();
    Dataset<Row> points =
        spark.createDataFrame(
            sample.blocks().flatMap(block -> points(block, slice, terms)),
            new StructType()
                .add("label", DataTypes.DoubleType)
                .add("features", SQLDataTypes.VectorType()));
    LogisticRegression regression =
        new LogisticRegression()
            .setFamily("binomial")
            .setRegParam(0)
            .setTol(TOLERANCE)
            .setMaxIter(ITERATIONS_PER_NEWTON_STEP * maxIterations);
    LogisticRegressionModel model = SparkSample.guarded(() -> regression.fit(points));
    double[] coefficients = new double[terms.size()];
    Arrays.setAll(
        coefficients, j -> j == 0 ? model.intercept() : model.coefficients().apply(j - 1));
    return CompletableFuture.completedFuture(
        new Solution(coefficients, model.summary().totalIterations()));
  }

  private static Iterator<Row> points(Block block, Slice slice, Terms terms) {
    List<Row> points = new ArrayList<>();
    slice.read(
        block,
        tile -> {
          TermMatrix x = tile.get(terms);
          for (int i = 0; i < tile.size(); i++) {
            double[] features = new double[terms.size() - 1];
            for (int j = 1; j < x.dense().length; j++) {
              features[j - 1] = x.dense()[j][i];
            }
            for (int[] positions : x.indicators()) {
              if (positions[i] >= 0) {
                features[positions[i] - 1] = 1;
              }
            }
            points.add(
                RowFactory.create(
                    tile.treated() ? 1.0 : 0.0, Vectors.dense(features).compressed()));
          }
        });
    return points.iterator();
  }
}
