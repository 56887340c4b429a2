package io.tailtrim.notation;

import io.tailtrim.notation.RNode.Kind;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Translates R's arithmetic and logic to Spark SQL, with R's results where a value is missing.
 *
 * @param keepsInfinity whether log(0) and 1 / 0 are infinite, as in R, and not missing. They are
 *     inside a comparison, pmin, pmax, cut or is.na, which can make a usable value of them
 */
record RExpression(Scope scope, boolean keepsInfinity) {
  private static final Set<String> LOGICAL =
      Set.of("<", ">", "<=", ">=", "==", "!=", "&", "&&", "|", "||", "!", "%in%", "is.na");
  private static final Map<String, String> CONSTANTS =
      Map.of("TRUE", "true", "FALSE", "false", "NA", "null", "Inf", "double('inf')");

  /** R lets a column of the same name hide these. */
  private static final Map<String, String> PRESET = Map.of("T", "true", "F", "false", "pi", "pi()");

  /** A name that Spark reads as a column without backticks. */
  private static final Pattern PLAIN_NAME =
      Pattern.compile("(?i)(?!(true|false|null|not|case|interval)$)[a-z_]\\w*");

  private static final Pattern MAY_GIVE_NAN =
      Pattern.compile("\\b(sqrt|power|acos|asin|acosh|atanh)\\(");

  /** A column's name, a power of one such as age^2, or else an expression in Spark SQL. */
  static String sql(RNode node, Scope scope) {
    Limits.check(node.source(), scope.option);
    if (node.kind() == Kind.NAME) {
      return scope.columns.require(node.head(), scope.option);
    } else if (node.kind() == Kind.INFIX
        && node.head().equals("^")
        && node.first().kind() == Kind.NAME
        && node.last().source().matches("-?\\d+(\\.\\d+)?")) {
      String power = sql(node.first(), scope) + "^" + node.last().source();
      if (scope.columns.find(power).isEmpty()) {
        return power;
      }
    }
    String sql;
    try {
      sql = new RExpression(scope, false).of(node);
    } catch (StackOverflowError e) {
      // Each operator of a chain such as a + b + c is one more level, without any bracket.
      throw scope.refusal(node.source(), "is too long a chain of operators. " + Limits.ADVICE);
    }
    // Without brackets, a column named "a - b" would be taken for the difference.
    return scope.columns.find(sql).isPresent() ? "(" + sql + ")" : sql;
  }

  String of(RNode node) {
    String sql =
        switch (node.kind()) {
          case NAME -> name(node.head());
          case NUMBER, TEXT -> node.head();
          case BRACKETS -> "(" + of(node.first()) + ")";
          case PREFIX ->
              node.head().equals("!")
                  ? "not " + condition(node.first())
                  : node.head()
                      + (node.first().kind() == Kind.PREFIX ? " " : "")
                      + operand(node.first());
          case INFIX -> infix(node);
          case CALL -> new RFunctions(this, node, scope).sql();
          case UNPARSED -> throw new IllegalArgumentException(node.source() + " is not parsed");
          case NAMED ->
              throw scope.refusal(
                  node.source(),
                  "is an argument that tailtrim does not know. To compare, write ==.");
        };
    // Some translations repeat an operand, so that nesting them doubles the length at each level.
    Limits.checkLength(sql, scope.option);
    return sql;
  }

  /** The translator for an operand that may be infinite. */
  RExpression unbounded() {
    return new RExpression(scope, true);
  }

  /** R takes NaN for missing, where Spark would round it to 0 or rank it above every number. */
  String withoutNaN(RNode node) {
    String sql = of(node);
    return MAY_GIVE_NAN.matcher(sql).find() ? "nanvl(" + sql + ", null)" : sql;
  }

  /** R takes any number but 0 for true. */
  String condition(RNode node) {
    RNode inside = unbracketed(node);
    return inside.kind() != Kind.NAME && LOGICAL.contains(inside.head())
        ? "(" + of(inside) + ")"
        : "boolean(" + withoutNaN(inside) + ")";
  }

  private String name(String name) {
    if (isConstant(name)) {
      return CONSTANTS.getOrDefault(name, PRESET.get(name));
    }
    String column = scope.columns.require(name, scope.option);
    return PLAIN_NAME.matcher(column).matches() ? column : "`" + column.replace("`", "``") + "`";
  }

  private boolean isConstant(String name) {
    return CONSTANTS.containsKey(name)
        || (PRESET.containsKey(name) && !scope.columns.names().contains(name));
  }

  private String infix(RNode node) {
    RNode left = node.first();
    RNode right = node.last();
    return switch (node.head()) {
      case "^" -> function("power", node);
      case "%/%" -> function("r_quotient", node);
      case "%%" -> function("r_modulo", node);
      case "&", "&&" -> condition(left) + " and " + condition(right);
      case "|", "||" -> condition(left) + " or " + condition(right);
      case "%in%" -> among(node);
      case "/" ->
          keepsInfinity && right.kind() != Kind.NUMBER ? function("r_divide", node) : asItIs(node);
      case "+", "-", "*" -> asItIs(node);
      case "<", ">", "<=", ">=", "==", "!=" -> unbounded().asItIs(node);
      default ->
          throw scope.refusal(
              node.source(),
              "has " + node.head() + " inside a value, where tailtrim does not read it.");
    };
  }

  private String asItIs(RNode infix) {
    return operand(infix.first()) + " " + infix.head() + " " + operand(infix.last());
  }

  /** R allows a * !b, and SQL needs brackets there. */
  private String operand(RNode node) {
    return node.kind() == Kind.PREFIX && node.head().equals("!") ? "(" + of(node) + ")" : of(node);
  }

  private String function(String name, RNode infix) {
    return "%s(%s, %s)"
        .formatted(name, of(unbracketed(infix.first())), of(unbracketed(infix.last())));
  }

  /** In R, %in% is never missing: a missing value is in a set that holds NA, and in no other. */
  private String among(RNode node) {
    String value = of(node.first());
    List<String> members = members(node.last(), node).toList();
    List<String> known = members.stream().filter(member -> !member.equals("null")).toList();
    return known.isEmpty() && !members.isEmpty()
        ? "isnull(" + value + ")"
        : "coalesce(%s in (%s), %b)"
            .formatted(value, String.join(", ", known), known.size() < members.size());
  }

  private Stream<String> members(RNode set, RNode whole) {
    if (set.isCall("c") || set.kind() == Kind.BRACKETS) {
      return set.parts().stream().flatMap(part -> members(part, whole));
    } else if (set.isCall("seq") || (set.kind() == Kind.INFIX && set.head().equals(":"))) {
      return new RConstants(scope).numbers(set).stream().map(Point::inR);
    } else if (readsColumn(set)) {
      throw scope.refusal(
          whole.source(),
          "has a column after %in%, where R searches all of that column's rows. To compare within a row write a == b; or list the values, as in a %in% c(1, 2).");
    }
    return Stream.of(of(set));
  }

  private boolean readsColumn(RNode node) {
    return node.kind() == Kind.NAME
        ? !isConstant(node.head())
        : node.parts().stream().anyMatch(this::readsColumn);
  }

  private static RNode unbracketed(RNode node) {
    return node.kind() == Kind.BRACKETS ? unbracketed(node.first()) : node;
  }
}
