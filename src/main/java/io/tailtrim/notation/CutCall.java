package io.tailtrim.notation;

import io.tailtrim.notation.RNode.Kind;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A call of R's cut. With fixed breaks it is a value, which is missing outside them. With breaks
 * that come from the rows it is a {@link Shape}.
 */
final class CutCall {
  private static final int MOST_INTERVALS = 100;

  private final RNode call;
  private final Scope scope;
  private final Arguments given;
  private final List<Point> breaks;
  private final int count;
  private final boolean right;
  private final boolean closed;
  private final boolean numbered;
  private final List<RNode> labels;

  CutCall(RNode call, Scope scope) {
    this.call = call;
    this.scope = scope;
    given =
        new Arguments(
            call,
            scope,
            "x",
            "breaks",
            "labels",
            "include.lowest",
            "right",
            "dig.lab",
            "ordered_result");
    List<Point> points = new RConstants(scope).points(given.get("breaks"), x());
    breaks = points.size() > 1 ? points : List.of();
    count = breaks.isEmpty() ? given.whole("breaks", 0, 2, MOST_INTERVALS) : breaks.size() - 1;
    right = given.truth("right", true);
    closed = given.truth("include.lowest", false);
    numbered = given.has("labels") && given.get("labels").source().matches("F|FALSE");
    labels = given.has("labels") && !numbered ? labels(given.get("labels")) : List.of();
  }

  private List<RNode> labels(RNode vector) {
    List<RNode> listed =
        vector.isCall("c")
            ? vector.parts()
            : new RConstants(scope)
                .numbers(vector).stream()
                    .map(Point::inR)
                    .map(number -> new RNode(Kind.NUMBER, number, List.of(), number))
                    .toList();
    if (listed.size() != count
        || (!isFixed() && listed.stream().map(RNode::head).distinct().count() < count)) {
      throw scope.refusal(
          call.source(), "needs a label for each of its %d intervals.".formatted(count));
    }
    return listed;
  }

  RNode x() {
    return given.get("x");
  }

  boolean isFixed() {
    return !breaks.isEmpty() && breaks.stream().noneMatch(Point::quantile);
  }

  /** Whether the call gives the number of the interval, as it does with labels = FALSE. */
  boolean isNumbered() {
    return numbered;
  }

  Shape.Cut shape() {
    return new Shape.Cut(count, breaks, right, closed, numbered);
  }

  /** The call in SQL, given x in SQL. It gives the interval's number, or else its label. */
  String sql(String x, boolean number) {
    if (!isFixed()) {
      throw scope.refusal(
          call.source(),
          "takes its breaks from all the rows, so it must be a term of its own. Join it to another term with a colon, or write the breaks as numbers.");
    }
    List<Double> sorted = breaks.stream().map(Point::at).distinct().sorted().toList();
    if (sorted.size() < breaks.size()) {
      throw scope.refusal(call.source(), "has the same break twice. Give each break once.");
    }
    String arguments =
        "(%s, '%s'%s)"
            .formatted(x, new Intervals(sorted, right, closed).spelling(), closed ? ", true" : "");
    if (number || numbered) {
      return "r_bin" + arguments;
    }
    return labels.isEmpty()
        ? "r_cut" + arguments
        : labels.stream()
            .map(RNode::source)
            .collect(Collectors.joining(", ", "elt(r_bin" + arguments + ", ", ")"));
  }
}
