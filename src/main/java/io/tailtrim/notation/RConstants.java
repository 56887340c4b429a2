package io.tailtrim.notation;

import io.tailtrim.UsageException;
import io.tailtrim.notation.RNode.Kind;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Works out the vectors that R's users write for knots and breaks, such as seq(20, 80, 10). */
record RConstants(Scope scope) {
  private static final int LONGEST = 1_001;

  /** R adds this to the count of a sequence's steps, so that rounding loses no last element. */
  private static final double FUZZ = 1e-10;

  /** Numbers, and quantiles of the value x. The minimum, median and maximum are quantiles too. */
  List<Point> points(RNode node, RNode x) {
    return switch (node.kind() == Kind.CALL ? node.head() : "") {
      case "c" -> node.parts().stream().flatMap(part -> points(part, x).stream()).toList();
      case "unique" -> points(new Arguments(node, scope, "x").get("x"), x);
      case "min" -> quantiles(node, x, List.of(0.0));
      case "median" -> quantiles(node, x, List.of(0.5));
      case "max" -> quantiles(node, x, List.of(1.0));
      case "range" -> quantiles(node, x, List.of(0.0, 1.0));
      case "quantile" -> quantiles(node, x, List.of(0.0, 0.25, 0.5, 0.75, 1.0));
      default -> numbers(node).stream().map(number -> new Point(number, false)).toList();
    };
  }

  private List<Point> quantiles(RNode call, RNode x, List<Double> usual) {
    Arguments given =
        call.head().equals("quantile")
            ? new Arguments(call, scope, "x", "probs", "na.rm", "names")
            : new Arguments(call, scope, "x", "na.rm");
    if (!given
        .get("x")
        .source()
        .replaceAll("[\\s`]", "")
        .equalsIgnoreCase(x.source().replaceAll("[\\s`]", ""))) {
      throw scope.refusal(
          call.source(),
          "is not taken of %s itself. Take it of %1$s, or write the numbers."
              .formatted(x.source()));
    }
    List<Double> probabilities = given.has("probs") ? numbers(given.get("probs")) : usual;
    if (!probabilities.stream().allMatch(p -> p >= 0 && p <= 1)) {
      throw scope.refusal(call.source(), "needs probabilities from 0 to 1, such as c(0.25, 0.75).");
    }
    return probabilities.stream().map(p -> new Point(p, true)).toList();
  }

  List<Double> numbers(RNode node) {
    return switch (node.kind() == Kind.NUMBER ? "number" : node.kind() + " " + node.head()) {
      case "number" -> List.of(Double.valueOf(node.head()));
      case "NAME Inf" -> List.of(Double.POSITIVE_INFINITY);
      case "BRACKETS (", "PREFIX +" -> numbers(node.first());
      case "PREFIX -" -> numbers(node.first()).stream().map(number -> 0 - number).toList();
      case "INFIX :" -> steps(node, number(node.first()), number(node.last()), null);
      case "INFIX +", "INFIX -", "INFIX *", "INFIX /" -> arithmetic(node);
      case "CALL c" -> node.parts().stream().flatMap(part -> numbers(part).stream()).toList();
      case "CALL seq" -> seq(node);
      default -> throw notConstant(node);
    };
  }

  private double number(RNode node) {
    List<Double> numbers = numbers(node);
    if (numbers.size() != 1) {
      throw scope.refusal(node.source(), "stands where one number is needed.");
    }
    return numbers.get(0);
  }

  private List<Double> arithmetic(RNode node) {
    List<Double> left = numbers(node.first());
    List<Double> right = numbers(node.last());
    if (left.size() != 1 && right.size() != 1) {
      throw notConstant(node);
    }
    return left.stream()
        .flatMap(
            a ->
                right.stream()
                    .map(
                        b ->
                            switch (node.head()) {
                              case "+" -> a + b;
                              case "-" -> a - b;
                              case "*" -> a * b;
                              default -> a / b;
                            }))
        .toList();
  }

  private List<Double> seq(RNode call) {
    Arguments given = new Arguments(call, scope, "from", "to", "by", "length.out");
    double from = number(given.get("from"));
    double to = number(given.get("to"));
    if (!given.has("length.out")) {
      return steps(call, from, to, given.has("by") ? number(given.get("by")) : null);
    }
    int steps = given.whole("length.out", 0, 2, LONGEST) - 1;
    return Stream.concat(
            IntStream.range(0, steps).mapToObj(i -> from + i * ((to - from) / steps)),
            Stream.of(to))
        .toList();
  }

  /** Without a step, the numbers go up or down by 1. */
  private List<Double> steps(RNode node, double from, double to, Double step) {
    double by = step != null ? step : from <= to ? 1 : -1;
    double steps = (to - from) / by + FUZZ;
    if (steps >= LONGEST) {
      throw scope.refusal(node.source(), "is too long a list. Compare with its ends.");
    } else if (!(steps >= 0)) {
      throw scope.refusal(node.source(), "never reaches its end. Check the sign of its step.");
    }
    return IntStream.rangeClosed(0, (int) steps)
        .mapToObj(i -> by > 0 ? Math.min(from + i * by, to) : Math.max(from + i * by, to))
        .toList();
  }

  private UsageException notConstant(RNode node) {
    return scope.refusal(
        node.source(),
        "stands where numbers are needed. Write them as c(30, 50) or seq(20, 80, 10).");
  }
}
