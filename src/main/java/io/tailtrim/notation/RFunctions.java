package io.tailtrim.notation;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Translates a call of one of R's functions to Spark SQL. Each name that R and Spark share either
 * means the same in both, or is translated or refused here. The functions whose names start with r_
 * are tailtrim's own additions to SQL.
 */
record RFunctions(RExpression values, RNode call, Scope scope) {

  String sql() {
    String name = call.head();
    advice(name)
        .ifPresent(
            advice -> {
              throw scope.refusal(call.source(), advice);
            });
    return switch (name) {
      case "I" -> "(" + values.of(x()) + ")";
      case "is.na" -> "isnull(" + values.unbounded().withoutNaN(x()) + ")";
      case "as.numeric", "as.double" -> converted("double", values.of(x()));
      case "as.integer" -> converted("bigint", values.withoutNaN(x()));
      case "trunc" -> "bigint(" + values.withoutNaN(x()) + ")";
      case "floor", "ceiling" -> name + "(" + values.withoutNaN(x()) + ")";
      case "as.logical" -> "boolean(" + values.withoutNaN(x()) + ")";
      case "as.character" -> "string(" + values.of(x()) + ")";
      case "nchar" -> "length(" + values.of(x()) + ")";
      case "toupper", "tolower" -> name.substring(2) + "(" + values.of(x()) + ")";
      case "round" -> round(bind("x", "digits"));
      case "log", "log2", "log10", "log1p" ->
          log(name.equals("log") ? bind("x", "base") : bind("x"));
      case "substr" -> substring(bind("x", "start", "stop"), "x", "start", "stop");
      case "substring" -> substring(bind("text", "first", "last"), "text", "first", "last");
      case "ifelse" -> ifelse(bind("test", "yes", "no"));
      case "pmin", "pmax" -> extreme(name.equals("pmin") ? "least" : "greatest");
      case "interaction" -> interaction();
      case "cut" -> cut(call, false);
      default ->
          call.parts().stream().map(values::of).collect(Collectors.joining(", ", name + "(", ")"));
    };
  }

  /** Why a function cannot be part of a value, if it cannot. */
  private static Optional<String> advice(String function) {
    String differs = "means one thing in R and another in Spark SQL. ";
    return Optional.ofNullable(
        switch (function) {
          case "mean",
              "sd",
              "var",
              "median",
              "min",
              "max",
              "sum",
              "quantile",
              "rank",
              "any",
              "range" ->
              "depends on all the rows. Write the number itself, or scale(x) to centre a column.";
          case "factor", "as.factor", "relevel", "scale", "poly", "ns", "bs", "spline" ->
              "must be a term of its own, or a side of an interaction such as a:b.";
          case "c" ->
              "is a list of values. To ask whether x is one of them, write I(x %in% c(1, 2)).";
          case "length" -> differs + "For the length of a text write nchar(x).";
          case "double" -> differs + "Write as.numeric(x).";
          case "power" -> differs + "Write I(x^2).";
          case "replace" -> differs + "Write ifelse(test, new, x).";
          case "date" -> differs + "For the date of a time write to_date(x).";
          case "aggregate",
              "array",
              "exists",
              "Mod",
              "Quote",
              "timestamp",
              "typeof",
              "factorial",
              "filter",
              "Filter",
              "get",
              "grouping",
              "lag",
              "Map",
              "mode",
              "Negate",
              "Position",
              "quote",
              "Reduce",
              "repeat",
              "sequence",
              "split",
              "stack",
              "time",
              "transform",
              "version",
              "window" ->
              differs + "Compute it beforehand as a column, or write Spark SQL in --covariates.";
          default -> null;
        });
  }

  /** R converts a factor to the numbers of its levels. */
  private String converted(String type, String value) {
    return type + "(" + (x().isCall("cut") ? cut(x(), true) : value) + ")";
  }

  private String cut(RNode node, boolean number) {
    CutCall cut = new CutCall(node, scope);
    return cut.sql(values.unbounded().of(cut.x()), number);
  }

  /** Spark's bround agrees with R only in rounding to a whole number. */
  private String round(Arguments given) {
    String x = values.of(given.get("x"));
    return given.has("digits")
        ? "r_round(%s, %s)".formatted(x, values.of(given.get("digits")))
        : "bround(" + x + ")";
  }

  private String log(Arguments given) {
    String x = values.of(given.get("x"));
    String log = call.head() + "(" + x + ")";
    String atZero = "double('-inf')";
    if (given.has("base")) {
      String base = values.of(given.get("base"));
      // As a ratio of logarithms, log(1000, 10) would fall just short of 3.
      log = base.equals("10") ? "log10(" + x + ")" : "log(%s, %s)".formatted(base, x);
      atZero += " / log(" + base + ")";
    }
    return values.keepsInfinity()
        ? "if((%s) = %d, %s, %s)".formatted(x, call.head().equals("log1p") ? -1 : 0, atZero, log)
        : log;
  }

  /** R takes the last position where Spark takes a length, and never counts from the end. */
  private String substring(Arguments given, String text, String first, String last) {
    String x = values.of(given.get(text));
    String from = values.of(given.get(first));
    if (given.has(last) || call.head().equals("substr")) {
      String to = values.of(given.get(last));
      if (from.equals("1")) {
        return "%s(%s, 1, %s)".formatted(call.head(), x, to);
      }
      x = "left(%s, %s)".formatted(x, to);
    }
    return "%s(%s, %s)"
        .formatted(
            call.head(), x, from.matches("\\d+") ? from : "if((%s) < 1, 1, %1$s)".formatted(from));
  }

  private String ifelse(Arguments given) {
    return "case when %1$s then %2$s when not %1$s then %3$s end"
        .formatted(
            values.condition(given.get("test")),
            values.of(given.get("yes")),
            values.of(given.get("no")));
  }

  /** Spark's least and greatest pass over a missing value, as R does only with na.rm = TRUE. */
  private String extreme(String function) {
    List<String> operands =
        call.partsWithout("na.rm").stream().map(values.unbounded()::withoutNaN).toList();
    String extreme = function + "(" + String.join(", ", operands) + ")";
    return call.parts().stream().anyMatch(part -> part.source().matches("na\\.rm\\s*=\\s*T(RUE)?"))
        ? extreme
        : "if(isnull(%s), null, %s)".formatted(String.join(") or isnull(", operands), extreme);
  }

  /** A colon joins the levels, since with R's dot 1 and 10 would read as the number 1.1. */
  private String interaction() {
    return call.partsWithout("drop", "sep", "lex.order").stream()
        .map(
            part ->
                part.isCall("factor") || part.isCall("as.factor")
                    ? new Arguments(part, scope, "x").get("x")
                    : part)
        .map(values::of)
        .collect(Collectors.joining(", ':', ", "concat(", ")"));
  }

  private RNode x() {
    return bind("x").get("x");
  }

  private Arguments bind(String... parameters) {
    return new Arguments(call, scope, parameters);
  }
}
