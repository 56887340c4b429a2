package io.tailtrim.notation;

import io.tailtrim.UsageException;
import io.tailtrim.notation.RNode.Kind;
import io.tailtrim.sample.LabelOrder;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** A call that shapes a value, such as factor(x) or poly(x, degree = 3), with R's arguments. */
final class ShapingCall {
  private static final int MOST_DEGREE = 10;
  private static final int MOST_SPLINE_COLUMNS = 30;
  private static final int USUAL_SPLINE_COLUMNS = 4;
  private static final Set<String> OTHER_SPLINES = Set.of("bs", "rcs", "s", "pspline");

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
      case "spline", "ns" -> spline(bind("x", "df", "knots"), inFormula && function.equals("ns"));
      case "cut" -> cut(inR(call));
      case "interaction" -> new Operand(RExpression.sql(inR(call), scope), Shape.FACTOR);
      case "offset" -> throw refusal("is an offset, which tailtrim does not fit. Leave it out.");
      default -> null;
    };
  }

  private Operand shaped(Arguments given, Shape shape) {
    Operand inner = inner(given.get("x"));
    if (!inner.shape().equals(Shape.AS_IS)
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
  private Operand spline(Arguments given, boolean asInR) {
    if (!given.has("knots")) {
      if (asInR && !given.has("df")) {
        scope.doubts.add(
            "In a formula %s is a straight line, as in R. For a curve give df = 4."
                .formatted(call.source()));
      }
      int columns = given.whole("df", asInR ? 1 : USUAL_SPLINE_COLUMNS, 1, MOST_SPLINE_COLUMNS);
      return shaped(given, new Shape.Spline(columns, List.of()));
    }
    RNode list = inR(given.get("knots"));
    List<String> knots =
        (list.head().equals("c") ? list.parts() : List.of(list))
            .stream().map(knot -> knot.source().replace(" ", "")).toList();
    if (given.has("df")
        || knots.isEmpty()
        || knots.size() >= MOST_SPLINE_COLUMNS
        || !knots.stream().allMatch(LabelOrder::isNumber)) {
      throw refusal("must have either df or a few knots, such as knots = c(30, 50).");
    }
    return shaped(
        given,
        new Shape.Spline(knots.size() + 1, knots.stream().map(Double::valueOf).sorted().toList()));
  }

  private Operand cut(RNode parsed) {
    boolean numbered = new CutCall(parsed, scope).isNumbered();
    return new Operand(RExpression.sql(parsed, scope), numbered ? Shape.AS_IS : Shape.FACTOR);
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
