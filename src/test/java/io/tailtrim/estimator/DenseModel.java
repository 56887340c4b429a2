package io.tailtrim.estimator;

import io.tailtrim.testing.Data;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.LaplaceDistribution;
import org.apache.commons.math3.distribution.LogisticDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * Estimation by stacked estimating equations and numerical derivatives, on the library's
 * distributions and matrices. It shares no code and no algebra with the product.
 */
record DenseModel(Data data, RealDistribution law) {
  private static final double STEP = 1e-5;

  /** A row's estimating functions at given parameters. */
  interface Equations {
    double[] at(int row, double[] parameters);
  }

  static DenseModel of(Data data, String link) {
    return new DenseModel(
        data,
        switch (link) {
          case "logit" -> new LogisticDistribution(0, 1);
          case "probit" -> new NormalDistribution();
          default -> new LaplaceDistribution(0, 1 / Math.sqrt(2));
        });
  }

  int terms() {
    return data.x().length + 1;
  }

  double[] x(int row) {
    return DoubleStream.concat(
            DoubleStream.of(1), Arrays.stream(data.x()).mapToDouble(column -> column[row]))
        .toArray();
  }

  /** x'b, with b starting at this position among the parameters. */
  double linear(int row, double[] parameters, int from) {
    return new ArrayRealVector(x(row)).dotProduct(new ArrayRealVector(parameters, from, terms()));
  }

  double p(int row, double[] gamma) {
    return law.cumulativeProbability(linear(row, gamma, 0));
  }

  double h(int row, double[] gamma) {
    return data.d()[row]
        ? 1 / p(row, gamma)
        : -1 / law.cumulativeProbability(-linear(row, gamma, 0));
  }

  double[] score(int row, double[] gamma) {
    return new ArrayRealVector(x(row))
        .mapMultiply(h(row, gamma) * law.density(linear(row, gamma, 0)))
        .toArray();
  }

  double[] gamma() {
    return solve(this::score, new double[terms()]);
  }

  double[] solve(Equations equations, double[] start) {
    RealVector at = new ArrayRealVector(start);
    for (int iteration = 0; iteration < 50; iteration++) {
      RealVector step =
          new LUDecomposition(jacobian(equations, at.toArray()))
              .getSolver()
              .solve(sum(equations, at.toArray()));
      at = at.subtract(step);
      if (step.getLInfNorm() < 1e-12) {
        return at.toArray();
      }
    }
    throw new AssertionError("The reference did not converge");
  }

  /** The sandwich standard error of one parameter. */
  double stdError(Equations equations, double[] solution, int parameter) {
    RealVector bread = MatrixUtils.inverse(jacobian(equations, solution)).getRowVector(parameter);
    return Math.sqrt(
        IntStream.range(0, data.n())
            .mapToDouble(
                i -> Math.pow(bread.dotProduct(new ArrayRealVector(equations.at(i, solution))), 2))
            .sum());
  }

  RealMatrix jacobian(Equations equations, double[] at) {
    RealMatrix jacobian = MatrixUtils.createRealMatrix(at.length, at.length);
    for (int j = 0; j < at.length; j++) {
      double[] up = at.clone();
      double[] down = at.clone();
      up[j] += STEP;
      down[j] -= STEP;
      jacobian.setColumnVector(
          j, sum(equations, up).subtract(sum(equations, down)).mapDivide(2 * STEP));
    }
    return jacobian;
  }

  private RealVector sum(Equations equations, double[] at) {
    return IntStream.range(0, data.n())
        .<RealVector>mapToObj(i -> new ArrayRealVector(equations.at(i, at), false))
        .reduce(RealVector::add)
        .orElseThrow();
  }
}
