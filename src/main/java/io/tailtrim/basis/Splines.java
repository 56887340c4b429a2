package io.tailtrim.basis;

import io.tailtrim.linalg.Moments;
import io.tailtrim.notation.Shape;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Rows;
import java.util.List;
import java.util.stream.DoubleStream;

/** Places the ends and the inner knots of a spline. */
final class Splines {
  private Splines() {}

  static Pass<Basis> fit(
      String input, List<String> names, Shape.Spline spline, Rows rows, int column) {
    Moments x = rows.profile().number(column);
    Pass<Moments> ends =
        spline.ends().isEmpty() || !x.varies()
            ? Pass.of(x)
            : Quantiles.of(rows, column, spline.ends()).map(both -> Moments.of(both, 0, 2));
    // Both kinds of spline have the same knots, which NaturalSpline keeps inside the ends.
    return ends.then(range -> natural(input, names, spline, rows, column, range))
        .map(
            natural ->
                spline.isNatural()
                    ? natural
                    : new BSpline(input, names, spline.degree(), natural.knots()));
  }

  private static Pass<NaturalSpline> natural(
      String input, List<String> names, Shape.Spline spline, Rows rows, int column, Moments ends) {
    if (!spline.knots().isEmpty() && ends.varies()) {
      return Quantiles.of(rows, column, spline.knots())
          .map(
              knots ->
                  NaturalSpline.atKnots(
                      input, names, ends, DoubleStream.of(knots).boxed().toList()));
    }
    Pass<double[]> knots =
        spline.ends().isEmpty() || !ends.varies()
            ? Quantiles.of(rows, column, spline.pieces())
            : Quantiles.within(rows, column, ends, spline.pieces());
    return knots.map(quantiles -> NaturalSpline.atQuantiles(input, names, ends, quantiles));
  }
}
