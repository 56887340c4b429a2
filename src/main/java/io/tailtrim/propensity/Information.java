package io.tailtrim.propensity;

import io.tailtrim.DataException;
import io.tailtrim.result.Json;
import io.tailtrim.result.PropensityModel;
import io.tailtrim.sample.Cholesky;
import io.tailtrim.sample.Kernels;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** What the likelihood says at its maximum. Building it checks that this is the maximum. */
public final class Information {
  /** The squared distance from the maximum, in standard errors, that any solver must reach. */
  private static final double CLOSE_ENOUGH = 1e-4;

  /** A term whose next Newton step would still move an index this far has no finite coefficient. */
  private static final double STILL_MOVING = 0.02;

  private final Propensity.Fitted model;
  private final Likelihood sums;
  private final Cholesky hessian;
  private final BitSet separating = new BitSet();
  private Cholesky scoreProducts;

  Information(Propensity.Fitted model, Likelihood sums, int iterations) {
    this.model = model;
    this.sums = sums;
    Terms terms = model.terms();
    Separation.refuseIfComplete(terms, model.coefficients(), sums.logLikelihood());
    hessian = new Cholesky(sums.information(), Cholesky.ROUNDING);
    if (!(hessian.inverseForm(sums.gradient()) < CLOSE_ENOUGH)) {
      throw Solver.notConverged(iterations);
    }
    if (sums.impossibleRows() > 0) {
      throw new DataException(
          "The fitted model gives probability 0 to the arm that "
              + sums.impossibleRows()
              + " of the rows are in, so their weights are infinite. Look for outliers in the covariates, or try another --link.");
    }
    if (sums.sureRows() > 0) {
      double[] step = hessian.solve(sums.gradient());
      for (int j = 1; j < terms.size(); j++) {
        separating.set(
            j, hessian.isAliased(j) || Math.abs(step[j]) * terms.term(j).reach() > STILL_MOVING);
      }
    }
  }

  public Terms terms() {
    return model.terms();
  }

  public double logLikelihood() {
    return sums.logLikelihood();
  }

  /** H^-1 v, with H the observed information. */
  public double[] solveHessian(double[] v) {
    return hessian.solve(v);
  }

  /** (sum of S S')^-1 v. */
  public double[] solveScoreProducts(double[] v) {
    if (scoreProducts == null) {
      scoreProducts = new Cholesky(sums.scoreProducts(), Cholesky.ROUNDING);
    }
    return scoreProducts.solve(v);
  }

  /** The sum of (S'a)^2. */
  public double scoreSquares(double[] a) {
    return sums.scoreProducts().quadraticForm(a);
  }

  /** Terms that predict some rows' arm without error. */
  public List<Terms.Term> separating() {
    return separating.stream().mapToObj(model.terms()::term).toList();
  }

  /** Rows whose other arm has a probability below 1e-8. */
  public long sureRows() {
    return sums.sureRows();
  }

  /** The coefficients on the user's scale and in the user's order, the intercept first. */
  public List<PropensityModel.Coefficient> coefficients(List<Layout.Variable> order) {
    Terms terms = model.terms();
    double[] atOrigin = new double[terms.size()];
    Arrays.setAll(atOrigin, j -> j == 0 ? 1 : -terms.term(j).center() * terms.term(j).scale());
    List<PropensityModel.Coefficient> coefficients = new ArrayList<>();
    coefficients.add(contrast("(intercept)", atOrigin, true));
    IntStream.range(1, terms.size())
        .boxed()
        .sorted(Comparator.comparingInt(j -> order.indexOf(terms.term(j).variable())))
        .forEach(
            j -> {
              double[] unit = new double[terms.size()];
              unit[j] = terms.term(j).scale();
              coefficients.add(contrast(terms.term(j).name(), unit, !separating.get(j)));
            });
    return List.copyOf(coefficients);
  }

  private PropensityModel.Coefficient contrast(String name, double[] weights, boolean finite) {
    return new PropensityModel.Coefficient(
        name,
        Json.finite(Kernels.dot(weights, model.coefficients(), weights.length)),
        finite ? Json.finite(Math.sqrt(hessian.inverseForm(weights))) : null);
  }
}
