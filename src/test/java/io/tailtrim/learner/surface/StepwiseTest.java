package io.tailtrim.learner.surface;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The sweeps against least squares on the rows themselves, by Commons Math's QR decomposition. */
class StepwiseTest {
  private static final int ROWS = 200;
  private static final int COLUMNS = 8;
  private static final double PRICE = 9;

  /** Correlated columns in very different units, and a response that follows the first three. */
  private record Problem(RealMatrix x, RealVector y) {
    static Problem random(long seed) {
      Random random = new Random(seed);
      double[][] x = new double[ROWS][COLUMNS];
      double[] y = new double[ROWS];
      for (int i = 0; i < ROWS; i++) {
        double shared = random.nextGaussian();
        for (int j = 0; j < COLUMNS; j++) {
          double value = shared + random.nextGaussian();
          x[i][j] = value * Math.pow(10, j - 3);
          y[i] += j < 3 ? value : 0;
        }
        y[i] += random.nextGaussian();
      }
      return new Problem(MatrixUtils.createRealMatrix(x), MatrixUtils.createRealVector(y));
    }

    Stepwise stepwise(double[] precisions, double[] start) {
      RealVector[] columns = new RealVector[COLUMNS + 1];
      Arrays.setAll(
          columns,
          j ->
              j < COLUMNS
                  ? x.getColumnVector(j)
                  : y.subtract(x.operate(MatrixUtils.createRealVector(start))));
      double[] packed =
          IntStream.rangeClosed(0, COLUMNS)
              .boxed()
              .flatMapToDouble(
                  r ->
                      IntStream.rangeClosed(0, r)
                          .mapToDouble(c -> columns[r].dotProduct(columns[c])))
              .toArray();
      return new Stepwise(new CrossProducts(packed, precisions), start);
    }

    Stepwise stepwise() {
      return stepwise(new double[COLUMNS], new double[COLUMNS]);
    }

    /** The least-squares coefficients of some columns, with 0 for the others. */
    double[] solve(int... columns) {
      RealMatrix some = x.getSubMatrix(IntStream.range(0, x.getRowDimension()).toArray(), columns);
      RealVector solution = new QRDecomposition(some).getSolver().solve(y);
      double[] all = new double[COLUMNS];
      for (int k = 0; k < columns.length; k++) {
        all[columns[k]] = solution.getEntry(k);
      }
      return all;
    }

    double sumOfSquares(int... columns) {
      RealVector residuals = y.subtract(x.operate(MatrixUtils.createRealVector(solve(columns))));
      return residuals.dotProduct(residuals);
    }
  }

  private static void assertClose(double[] actual, double[] expected) {
    for (int j = 0; j < COLUMNS; j++) {
      assertThat(actual[j]).isCloseTo(expected[j], within(1e-8 * Math.abs(expected[j])));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2, 5, COLUMNS})
  void fromAnyStartEachChosenColumnPaysItsPriceAndNoOtherWould(int taken) {
    Problem problem = Problem.random(taken);
    Stepwise stepwise = problem.stepwise();
    double[] prices = new double[COLUMNS];
    Arrays.fill(prices, PRICE);
    stepwise.takeFirst(taken);

    stepwise.choose(prices, 1, false, COLUMNS);

    int[] chosen = stepwise.chosen();
    assertThat(chosen).contains(0, 1, 2).hasSizeLessThan(5);
    assertClose(stepwise.coefficients(), problem.solve(chosen));
    for (int j = 0; j < COLUMNS; j++) {
      int column = j;
      int[] without = IntStream.of(chosen).filter(c -> c != column).toArray();
      int[] with = IntStream.concat(IntStream.of(without), IntStream.of(column)).toArray();
      double gain = problem.sumOfSquares(without) - problem.sumOfSquares(with);
      assertThat(gain > PRICE).as("column %d", j).isEqualTo(without.length < chosen.length);
    }
  }

  @Test
  void aColumnThatEarlierOnesExplainIsSkipped() {
    Problem problem = Problem.random(1);
    RealMatrix x = problem.x();
    x.setColumnVector(3, x.getColumnVector(1).add(x.getColumnVector(2)));
    Stepwise stepwise = problem.stepwise();

    stepwise.takeFirst(5);

    assertClose(stepwise.coefficients(), problem.solve(0, 1, 2, 4));
  }

  /** A normal prior is one more row, with the root of its precision and a response of 0. */
  @Test
  void withPriorsTheStepFromAnyStartReachesTheRidgeSolution() {
    Problem problem = Problem.random(2);
    double[] precisions =
        IntStream.range(0, COLUMNS).mapToDouble(j -> 50 * Math.pow(100, j - 3)).toArray();
    double[] start = IntStream.range(0, COLUMNS).mapToDouble(j -> Math.pow(10, 3 - j)).toArray();
    RealMatrix longer = MatrixUtils.createRealMatrix(ROWS + COLUMNS, COLUMNS);
    longer.setSubMatrix(problem.x().getData(), 0, 0);
    IntStream.range(0, COLUMNS)
        .forEach(j -> longer.setEntry(ROWS + j, j, Math.sqrt(precisions[j])));
    Problem ridge =
        new Problem(longer, problem.y().append(MatrixUtils.createRealVector(new double[COLUMNS])));
    Stepwise stepwise = problem.stepwise(precisions, start);

    stepwise.takeFirst(COLUMNS);

    double[] step = stepwise.coefficients();
    assertClose(
        IntStream.range(0, COLUMNS).mapToDouble(j -> start[j] + step[j]).toArray(),
        ridge.solve(IntStream.range(0, COLUMNS).toArray()));
  }
}
