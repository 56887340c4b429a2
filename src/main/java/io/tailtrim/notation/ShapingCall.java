package io.tailtrim.notation;

import io.tailtrim.UsageException;
import io.tailtrim.notation.RNode.Kind;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** A call that shapes a value, such as factor(x) or poly(x, degree = 3), with R's arguments. */
final class ShapingCall {
  private static final int MOST_DEGREE = 10;
  private static final int MOST_SPLINE_COLUMNS = 30;
  private static final int USUAL_SPLINE_COLUMNS = 4;
  private static final Set<String> OTHER_SPLINES = Set.of("rcs", "s", "pspline");

  private final RNode call;
  private final Scope scope;
  private final boolean inFormula;

  private ShapingCall(RNode call, Scope scope, boolean inFormula) {
    this.call = call;
    this.scope = scope;
    this.inFormula = inFormula;
  }

  /** Empty unless the node is such a call. The value inside it is in R's syntax. */
  static Optional<Operand> inFormula(RNode node, Scope scope) {
    return Optional.of(node)
        .filter(call -> call.kind() == Kind.CALL)
        .map(call -> new ShapingCall(call, scope, true).operand());
  }

  /** Empty unless the text is such a call. The value inside it is in Spark SQL. */
  static Optional<Operand> inList(String text, Scope scope) {
    return RParser.outerCall(text, scope)
        .map(call -> new ShapingCall(call, scope, false).operand());
  }

  /** Null for any other function. */
  private Operand operand() {
    Limits.check(call.source(), scope.option);
    String function = call.head().toLowerCase(Locale.ROOT);
    if (OTHER_SPLINES.contains(function)) {
      throw refusal("is a kind of spline that tailtrim lacks. Write spline(x) or spline(x, 5).");
    }
    return switch (function) {
      case "i" -> Operand.plain(RExpression.sql(inR(bind("x").get("x")), scope));
      case "factor", "as.factor", "ordered", "as.character" -> shaped(bind("x"), Shape.FACTOR);
      // The reference level changes no score.
      case "relevel" -> shaped(bind("x", "ref"), Shape.FACTOR);
      case "scale" -> shaped(bind("x"), new Shape.Scaled());
      case "poly" -> poly(bind("x", "degree", "raw"));
      case "spline", "ns" -> natural(bind("x", "df", "knots", "intercept", "Boundary.knots"));
      case "bs" -> bs(bind("x", "df", "knots", "degree", "intercept", "Boundary.knots"));
      case "cut" -> cut(inR(call));
      case "interaction" -> new Operand(RExpression.sql(inR(call), scope), Shape.FACTOR);
      case "offset" -> throw refusal("is an offset, which tailtrim does not fit. Leave it out.");
      default -> null;
    };
  }

  private Operand shaped(Arguments given, Shape shape) {
    Operand inner = inner(given.get("x"));
    if (shape.equals(Shape.FACTOR) && inner.shape() instanceof Shape.Cut cut) {
      return new Operand(
          inner.value(),
          new Shape.Cut(cut.count(), cut.breaks(), cut.right(), cut.closed(), false));
    } else if (!inner.shape().equals(Shape.AS_IS)
        && !(shape.equals(Shape.FACTOR) && inner.shape().equals(shape))) {
      throw refusal("has one such call inside another. Keep one.");
    }
    return new Operand(inner.value(), shape);
  }

  private Operand inner(RNode x) {
    return scope
        .columns
        .find(x.source())
        .map(Operand::plain)
        .or(() -> inFormula ? inFormula(x, scope) : inList(x.source(), scope))
        .orElseGet(() -> Operand.plain(inFormula ? RExpression.sql(x, scope) : x.source()));
  }

  private Operand poly(Arguments given) {
    boolean raw = given.truth("raw", false);
    return shaped(given, new Shape.Poly(given.whole("degree", 1, 1, MOST_DEGREE), raw));
  }

  /** R's ns(x) is a straight line, and a pasted formula must give R's scores. */
  private Operand natural(Arguments given) {
    boolean asInR = inFormula && call.head().equalsIgnoreCase("ns");
    if (asInR && !given.has("df") && !given.has("knots")) {
      scope.doubts.add(
          "In a formula %s is a straight line, as in R. For a curve give df = 4."
              .formatted(call.source()));
    }
    int columns = given.whole("df", asInR ? 1 : USUAL_SPLINE_COLUMNS, 1, MOST_SPLINE_COLUMNS);
    return spline(given, columns, Shape.Spline.NATURAL);
  }

  private Operand bs(Arguments given) {
    int degree = given.whole("degree", Shape.Spline.CUBIC, 1, MOST_DEGREE);
    return spline(
        given, given.whole("df", degree, degree, MOST_SPLINE_COLUMNS) - degree + 1, degree);
  }

  /** Knots that are given take the place of so many pieces. */
  private Operand spline(Arguments given, int pieces, int degree) {
    List<Point> knots = points(given, "knots");
    List<Point> ends = points(given, "Boundary.knots");
    if (given.truth("intercept", false)) {
      throw refusal("has an intercept, and the model always has its own. Leave that argument out.");
    } else if ((given.has("df") && given.has("knots")) || knots.size() >= MOST_SPLINE_COLUMNS) {
      throw refusal("must have either df or a few knots, such as knots = c(30, 50).");
    } else if (given.has("Boundary.knots")
        && (ends.size() != 2
            || ends.get(0).equals(ends.get(1))
            || !ends.stream().allMatch(end -> Double.isFinite(end.at())))) {
      throw refusal("needs two different ends, such as Boundary.knots = c(18, 90).");
    }
    return shaped(
        given,
        new Shape.Spline(given.has("knots") ? knots.size() + 1 : pieces, degree, knots, ends));
  }

  private List<Point> points(Arguments given, String parameter) {
    return given.has(parameter)
        ? new RConstants(scope)
            .points(inR(given.get(parameter)), given.get("x")).stream()
                .sorted(Comparator.comparingDouble(Point::at))
                .toList()
        : List.of();
  }

  private Operand cut(RNode parsed) {
    CutCall cut = new CutCall(parsed, scope);
    return cut.isFixed()
        ? new Operand(RExpression.sql(parsed, scope), cut.isNumbered() ? Shape.AS_IS : Shape.FACTOR)
        : new Operand(RExpression.sql(cut.x(), scope), cut.shape());
  }

  /** A part that is in R's syntax even in a list of terms. */
  private RNode inR(RNode argument) {
    return inFormula ? argument : RParser.parse(argument.source(), scope);
  }

  private Arguments bind(String... parameters) {
    return new Arguments(call, scope, parameters);
  }

  private UsageException refusal(String fault) {
    return scope.refusal(call.source(), fault);
  }
}
