package io.tailtrim.run;

import io.tailtrim.propensity.Propensity;
import io.tailtrim.propensity.Solver;
import io.tailtrim.sample.Block;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.View;
import io.tailtrim.spark.SparkSample;
import io.tailtrim.stage.Information;
import io.tailtrim.stage.Newton;
import io.tailtrim.stage.Problem;
import io.tailtrim.stage.Solution;
import io.tailtrim.terms.TermMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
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
 * stops without complaint when it runs out of iterations; {@link Information} notices. Where the
 * maximum is one that MLlib cannot reach, because it lies at infinity or behind a far value, Newton
 * steps finish the fit.
 */
public record MllibSolver(SparkSession spark, SparkSample sample) implements Solver {
  /** L-BFGS takes many cheap iterations where Newton takes few. */
  private static final int ITERATIONS_PER_NEWTON_STEP = 10;

  private static final double TOLERANCE = 1e-15;

  @Override
  public Pass<Solution> solve(Problem problem) {
    Propensity.Fitted start = (Propensity.Fitted) problem.start();
    if (start.terms().size() == 1 || Problem.hasFarRows(start.terms())) {
      return Newton.solve(problem);
    }
    Solution solution = fit(problem, start);
    Problem rest = problem.from(solution.coefficients());
    boolean someArmsRuledOut = start.indices() > 1 && !start.exclusions().rules().isEmpty();
    return someArmsRuledOut
        ? Newton.finish(rest)
        : Information.of(problem, rest.start(), solution.iterations())
            .then(
                information ->
                    information.unbounded().isEmpty() ? Pass.of(solution) : Newton.finish(rest));
  }

  private Solution fit(Problem problem, Propensity.Fitted start) {
    View view = problem.rows().view();
    Dataset<Row> points =
        spark.createDataFrame(
            sample.blocks().flatMap(block -> points(block, view, start)),
            new StructType()
                .add("label", DataTypes.DoubleType)
                .add("weight", DataTypes.DoubleType)
                .add("features", SQLDataTypes.VectorType()));
    boolean binary = start.indices() == 1;
    LogisticRegression regression =
        new LogisticRegression()
            .setFamily(binary ? "binomial" : "multinomial")
            .setWeightCol("weight")
            .setRegParam(0)
            .setTol(TOLERANCE)
            .setMaxIter(ITERATIONS_PER_NEWTON_STEP * problem.maxIterations());
    LogisticRegressionModel model = SparkSample.guarded(() -> regression.fit(points));
    int size = start.terms().size();
    double[] coefficients = new double[start.coefficients().length];
    // The multinomial model has a row for the control too.
    Arrays.setAll(
        coefficients,
        at ->
            binary
                ? coefficient(model, 0, at)
                : coefficient(model, 1 + at / size, at % size) - coefficient(model, 0, at % size));
    return new Solution(coefficients, model.summary().totalIterations(), new BitSet());
  }

  private static double coefficient(LogisticRegressionModel model, int row, int term) {
    return term == 0
        ? model.interceptVector().apply(row)
        : model.coefficientMatrix().apply(row, term - 1);
  }

  private static Iterator<Row> points(Block block, View view, Propensity.Fitted model) {
    List<Row> points = new ArrayList<>();
    view.read(
        block,
        tile -> {
          TermMatrix x = tile.get(model.terms());
          double[] undecided = model.exclusions().undecided(tile);
          for (int i = 0; i < tile.size(); i++) {
            double[] features = new double[model.terms().size() - 1];
            for (int j = 1; j < x.dense().length; j++) {
              features[j - 1] = x.dense()[j][i];
            }
            for (int[] positions : x.indicators()) {
              if (positions[i] >= 0) {
                features[positions[i] - 1] = 1;
              }
            }
            if (undecided[i] > 0) {
              points.add(
                  RowFactory.create(
                      (double) tile.arm(),
                      tile.weights()[i],
                      Vectors.dense(features).compressed()));
            }
          }
        });
    return points.iterator();
  }
}
