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
   * A natural cubic spline, as R's ns, or the B-splines of R's bs.
   *
   * @param pieces one more than the count of the inner knots
   * @param degree that of the B-splines, or {@link #NATURAL}
   * @param knots the inner ones, or none to place them at equally spaced quantiles
   * @param ends the two boundary knots, or none for the smallest and the largest value
   */
  record Spline(int pieces, int degree, List<Point> knots, List<Point> ends) implements Shape {
    static final int NATURAL = 0;
    static final int CUBIC = 3;

    public boolean isNatural() {
      return degree == NATURAL;
    }

    public int columns() {
      return isNatural() ? pieces : pieces + degree - 1;
    }

    @Override
    public String around(String value) {
      return "%s(%s,%s%s%s)"
          .formatted(
              isNatural() ? "spline" : "bs",
              value,
              knots.isEmpty() ? columns() : "knots=" + Point.inR(knots, value),
              isNatural() || degree == CUBIC ? "" : ",degree=" + degree,
              ends.isEmpty() ? "" : ",Boundary.knots=" + Point.inR(ends, value));
    }
  }

  /**
   * Intervals whose breaks come from the rows. {@link Intervals} explains right and closed.
   *
   * @param breaks none for intervals of equal width
   * @param numbered whether the term is the interval's number, and not a category
   */
  record Cut(int count, List<Point> breaks, boolean right, boolean closed, boolean numbered)
      implements Shape {
    @Override
    public String around(String value) {
      return "cut(%s,%s%s%s%s)"
          .formatted(
              value,
              breaks.isEmpty() ? count : Point.inR(breaks, value),
              numbered ? ",labels=FALSE" : "",
              closed ? ",include.lowest=TRUE" : "",
              right ? "" : ",right=FALSE");
    }
  }
}
