package io.tailtrim.notation;

import java.util.List;
import java.util.stream.Collectors;

/**
 * A knot of a spline, or a break between intervals.
 *
 * @param at the number itself, or for a quantile its probability
 */
public record Point(double at, boolean quantile) {

  /** The points as R writes them, where the quantiles are those of this value. */
  static String inR(List<Point> points, String value) {
    boolean quantiles = points.stream().allMatch(Point::quantile);
    String list =
        points.stream()
            .map(
                point ->
                    point.quantile && !quantiles
                        ? "quantile(" + value + "," + inR(point.at) + ")"
                        : inR(point.at))
            .collect(Collectors.joining(",", "c(", ")"));
    return quantiles ? "quantile(" + value + "," + list + ")" : list;
  }

  static String inR(double number) {
    return String.valueOf(number).replaceAll("(\\.0|inity)$", "");
  }
}
