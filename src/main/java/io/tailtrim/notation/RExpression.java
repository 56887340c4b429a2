package io.tailtrim.notation;

import io.tailtrim.notation.RNode.Kind;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Translates R's arithmetic and logic to Spark SQL, with R's results where a value is missing. */
final class RExpression {
  private static final Set<String> LOGICAL =
      Set.of("<", ">", "<=", ">=", "==", "!=", "&", "&&", "|", "||", "!", "%in%", "is.na");
  private static final Set<String> OF_ALL_ROWS =
      Set.of("mean", "sd", "var", "median", "min", "max", "sum", "quantile", "rank", "cut");

  private static final Map<String, String> CONSTANTS =
      Map.of("TRUE", "true", "T", "true", "FALSE", "false", "F", "false", "NA", "null");

  private final Scope scope;

  private RExpression(Scope scope) {
    this.scope = scope;
  }

  /** A column or a power of one keeps the form in which a list of terms has it. */
  static String sql(RNode node, Scope scope) {
    if (node.kind() == Kind.NAME) {
      return scope.columns.require(node.head(), scope.option);
    } else if (node.kind() == Kind.INFIX
        && node.head().equals("^")
        && node.first().kind() == Kind.NAME
        && node.last().source().matches("-?\\d+(\\.\\d+)?")) {
      return sql(node.first(), scope) + "^" + node.last().source();
    }
    return new RExpression(scope).of(node);
  }

  private String of(RNode node) {
    return switch (node.kind()) {
      case NAME -> name(node.head());
      case NUMBER, TEXT -> node.head();
      case BRACKETS -> "(" + of(node.first()) + ")";
      case PREFIX ->
          node.head().equals("!")
              ? "not " + condition(node.first())
              : node.head() + (node.first().kind() == Kind.PREFIX ? " " : "") + of(node.first());
      case INFIX -> infix(node);
      case CALL -> call(node);
      case UNPARSED -> of(RParser.parse(node.source(), scope));
      case NAMED ->
          throw scope.refusal(
              node.source(), "is an argument that tailtrim does not know. To compare, write ==.");
    };
  }

  private String name(String name) {
    if (CONSTANTS.containsKey(name)
        && (name.length() > 1 || !scope.columns.names().contains(name))) {
      return CONSTANTS.get(name);
    }
    String column = scope.columns.require(name, scope.option);
    return column.matches("[A-Za-z_]\\w*") ? column : "`" + column.replace("`", "``") + "`";
  }

  private String infix(RNode node) {
    RNode left = node.first();
    RNode right = node.last();
    return switch (node.head()) {
      case "^" -> "power(%s, %s)".formatted(bare(left), bare(right));
      case "&", "&&" -> condition(left) + " and " + condition(right);
      case "|", "||" -> condition(left) + " or " + condition(right);
      case "%/%" -> "floor((%s) / (%s))".formatted(bare(left), bare(right));
      case "%%" -> "((%1$s) - (%2$s) * floor((%1$s) / (%2$s)))".formatted(bare(left), bare(right));
      case "%in%" -> "coalesce(%s, false)".formatted(among(of(left), right));
      case "+", "-", "*", "/", "<", ">", "<=", ">=", "==", "!=" ->
          of(left) + " " + node.head() + " " + of(right);
      default ->
          throw scope.refusal(
              node.source(),
              "has " + node.head() + " inside a value, where tailtrim does not read it.");
    };
  }

  private String among(String value, RNode set) {
    if (set.head().equals(":") && set.source().matches("\\d+\\s*:\\s*\\d+")) {
      return "%s in (%s)".formatted(value, wholeNumbers(set));
    }
    return "%s in (%s)"
        .formatted(
            value, set.kind() == Kind.CALL && set.head().equals("c") ? list(set.parts()) : of(set));
  }

  private String wholeNumbers(RNode range) {
    double from = Double.parseDouble(range.first().head());
    double to = Double.parseDouble(range.last().head());
    if (Math.abs(to - from) > 1_000) {
      throw scope.refusal(range.source(), "is too long a list. Compare with its ends.");
    }
    return LongStream.rangeClosed((long) Math.min(from, to), (long) Math.max(from, to))
        .mapToObj(String::valueOf)
        .collect(Collectors.joining(", "));
  }

  private String call(RNode node) {
    if (OF_ALL_ROWS.contains(node.head())) {
      throw scope.refusal(
          node.source(),
          node.head().equals("cut")
              ? "is not read. Write comparisons such as I(age > 40), or spline(age)."
              : "depends on all the rows. Write the number itself, or scale(x) to centre a column.");
    }
    List<RNode> parts = node.parts();
    return switch (node.head() + "/" + parts.size()) {
      case "I/1" -> "(" + of(node.first()) + ")";
      case "is.na/1" -> "isnull(" + of(node.first()) + ")";
      case "as.numeric/1", "as.double/1" -> "double(" + of(node.first()) + ")";
      case "as.integer/1", "trunc/1" -> "bigint(" + of(node.first()) + ")";
      case "as.logical/1" -> "boolean(" + of(node.first()) + ")";
      case "round/1", "round/2" -> "bround(" + list(parts) + ")";
      case "log/2" -> {
        RNode base =
            node.last().head().equals("base") && node.last().kind() == Kind.NAMED
                ? node.last().first()
                : node.last();
        yield "log(%s, %s)".formatted(of(base), of(node.first()));
      }
      case "ifelse/3" ->
          "case when %1$s then %2$s when not %1$s then %3$s end"
              .formatted(condition(node.first()), of(parts.get(1)), of(node.last()));
      // Spark's least and greatest pass over a missing value.
      case "pmin/2", "pmax/2" ->
          "if(isnull(%1$s) or isnull(%2$s), null, %3$s(%1$s, %2$s))"
              .formatted(
                  of(node.first()),
                  of(node.last()),
                  node.head().equals("pmin") ? "least" : "greatest");
      default -> node.head() + "(" + list(parts) + ")";
    };
  }

  /** R takes any number but 0 for true. */
  private String condition(RNode node) {
    RNode inside = unbracketed(node);
    boolean logical = inside.kind() != Kind.NAME && LOGICAL.contains(inside.head());
    return (logical ? "(" : "boolean(") + of(inside) + ")";
  }

  private String bare(RNode node) {
    return of(unbracketed(node));
  }

  private static RNode unbracketed(RNode node) {
    return node.kind() == Kind.BRACKETS ? unbracketed(node.first()) : node;
  }

  private String list(List<RNode> nodes) {
    return nodes.stream().map(this::of).collect(Collectors.joining(", "));
  }
}
