package io.tailtrim.notation;

import java.util.List;

/** How a value enters a model. */
public sealed interface Shape {
  Shape AS_IS = new AsIs();
  Shape FACTOR = new Factor();

  /** The call that gives a value this shape. */
  String around(String value);

  /** The value as it is: a number gets one slope, and a category an indicator for each level. */
  record AsIs() implements Shape {
    @Override
    public String around(String value) {
      return value;
    }
  }

  /** A category, even if its values are numbers. */
  record Factor() implements Shape {
    @Override
    public String around(String value) {
      return "factor(" + value + ")";
    }
  }

  /** A number brought to mean 0 and standard deviation 1. */
  record Scaled() implements Shape {
    @Override
    public String around(String value) {
      return "scale(" + value + ")";
    }
  }

  /** Orthogonal polynomials, or if raw the powers themselves. */
  record Poly(int degree, boolean raw) implements Shape {
    @Override
    public String around(String value) {
      return "poly(" + value + "," + degree + (raw ? ",raw=TRUE)" : ")");
    }
  }

  /**
   * A natural cubic spline.
   *
   * @param knots the inner ones, or none to place them at quantiles
   */
  record Spline(int columns, List<Double> knots) implements Shape {
    @Override
    public String around(String value) {
      String list = knots.toString().replaceAll("[\\[\\] ]|\\.0\\b", "");
      return "spline(" + value + "," + (knots.isEmpty() ? columns : "knots=c(" + list + ")") + ")";
    }
  }
}
