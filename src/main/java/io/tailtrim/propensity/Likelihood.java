package io.tailtrim.propensity;

import io.tailtrim.sample.Kernels;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Symmetric;
import io.tailtrim.sample.TermMatrix;
import io.tailtrim.sample.Tile;

/** The log likelihood at given coefficients, its gradient, and as much more as was asked for. */
public final class Likelihood implements Summary<Likelihood> {

  /** How much to sum. Each matrix costs about as much as all the rest. */
  public enum Depth {
    GRADIENT,
    HESSIAN,
    SANDWICH
  }

  private static final double TINY = 1e-100;
  private static final double IMPOSSIBLE = 1e-300;
  private static final double SURE = 1e-8;

  private final transient Propensity.Fitted model;
  private final Depth depth;
  private final double[] gradient;
  private final Symmetric information;
  private final Symmetric scoreProducts;
  private double logLikelihood;
  private long impossibleRows;
  private long sureRows;

  public Likelihood(Propensity.Fitted model, Depth depth) {
    this.model = model;
    this.depth = depth;
    int size = model.terms().size();
    gradient = new double[size];
    information = new Symmetric(depth == Depth.GRADIENT ? 0 : size);
    scoreProducts = new Symmetric(depth == Depth.SANDWICH ? size : 0);
  }

  @Override
  public void add(Tile tile) {
    Scores scores = tile.get(model);
    TermMatrix x = tile.get(model.terms());
    addLogs(scores, tile.size());
    x.addTransposed(scores.score(), gradient);
    if (depth != Depth.GRADIENT) {
      x.addCrossProducts(scores.curvature(), information);
    }
    if (depth == Depth.SANDWICH) {
      double[] squares = tile.scratch();
      Kernels.multiply(squares, scores.score(), scores.score(), tile.size());
      x.addCrossProducts(squares, scoreProducts);
      for (int i = 0; i < tile.size(); i++) {
        sureRows += scores.other()[i] < SURE ? 1 : 0;
      }
    }
  }

  /** Multiplies the probabilities and takes a logarithm only when the product nears underflow. */
  private void addLogs(Scores scores, int rows) {
    double[] own = scores.own();
    double logs = 0;
    double product = 1;
    for (int i = 0; i < rows; i++) {
      if (own[i] >= TINY) {
        product *= own[i];
        if (product < TINY) {
          logs += Math.log(product);
          product = 1;
        }
      } else {
        logs += model.link().logLowerTail(scores.sign() * scores.index()[i]);
        impossibleRows += own[i] < IMPOSSIBLE ? 1 : 0;
      }
    }
    logLikelihood += logs + Math.log(product);
  }

  @Override
  public void merge(Likelihood other) {
    logLikelihood += other.logLikelihood;
    impossibleRows += other.impossibleRows;
    sureRows += other.sureRows;
    Kernels.addMultiple(gradient, 1, other.gradient, gradient.length);
    information.add(other.information);
    scoreProducts.add(other.scoreProducts);
  }

  Depth depth() {
    return depth;
  }

  double logLikelihood() {
    return logLikelihood;
  }

  double[] gradient() {
    return gradient;
  }

  Symmetric information() {
    return information;
  }

  Symmetric scoreProducts() {
    return scoreProducts;
  }

  /** Rows whose own arm has a probability too small to divide by. */
  long impossibleRows() {
    return impossibleRows;
  }

  /** Rows all but certain to be in their own arm. Counted only at the depth {@code SANDWICH}. */
  long sureRows() {
    return sureRows;
  }
}
