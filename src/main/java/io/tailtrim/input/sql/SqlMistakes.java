package io.tailtrim.input.sql;

import io.tailtrim.UsageException;
import io.tailtrim.notation.Brackets;
import io.tailtrim.notation.Brackets.Token;
import io.tailtrim.source.ColumnNames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.AnalysisException;

/** What users of R, Stata and pandas write, and Spark SQL reads otherwise or not at all. */
final class SqlMistakes {
  private static final Set<String> COMPARISONS =
      Set.of("<", ">", "=", "<=", ">=", "==", "!=", "<>", "<=>", "in", "between", "like", "rlike");
  private static final Set<String> SEPARATORS =
      Set.of("and", "or", ",", "when", "then", "else", "->", "from", "where", "on");
  private static final Pattern QUOTED = Pattern.compile(Brackets.QUOTED);
  private static final Pattern GENERIC_TYPE = Pattern.compile("(?i)\\b(array|map|struct)\\s*<");
  private static final Pattern DATE =
      Pattern.compile(
          "(?<![\\w.])((19|20)\\d\\d([-/])\\d\\d?\\3\\d\\d?|\\d\\d?([-/.])\\d\\d?\\4(19|20)\\d\\d)(?![\\w.])");
  private static final Pattern FACTOR =
      Pattern.compile("(?i)(?:\\bib?\\d*\\.|\\b(?:as\\.)?factor\\(|\\bC\\()(\\w+)");

  private static final Pattern WINDOW =
      Pattern.compile(
          "(?i)\\bover\\s*\\(|\\b(ntile|lag|lead|row_number|(dense_|percent_)?rank|cume_dist)\\s*\\(");
  private static final Pattern PYTHON_CALL =
      Pattern.compile("\\b(?:np|numpy|math)\\.(\\w+)(?=\\s*\\()");
  private static final Map<String, String> PYTHON_IN_SQL =
      Map.of("where", "if", "maximum", "greatest", "minimum", "least", "absolute", "abs");

  private SqlMistakes() {}

  /** Refuses what Spark would compute without complaint. The parsed tree has lost the brackets. */
  static void check(UserExpression written) {
    String bare = QUOTED.matcher(written.text()).replaceAll("x");
    Matcher date = DATE.matcher(bare);
    if (date.find()) {
      throw written.refusal(
          "has the date %s without quotes, which is arithmetic in Spark SQL. Write it as '%s'."
              .formatted(
                  date.group(),
                  date.group(3) == null ? "2024-01-31" : date.group().replace('/', '-')));
    }
    if (GENERIC_TYPE.matcher(bare).find()) {
      return;
    }
    // Otherwise "end" is a column.
    boolean hasCase = bare.matches("(?is).*\\bwhen\\b.*");
    Map<Integer, List<String>> clauses = new HashMap<>();
    for (Token token : Brackets.tokens(bare)) {
      String word = token.text().toLowerCase(Locale.ROOT);
      if (word.equals(",") && token.depth() <= 0) {
        throw written.refusal(
            "is a list, and the option takes one column or expression." + forList(written));
      } else if (token.closes() || SEPARATORS.contains(word) || (hasCase && word.equals("end"))) {
        int ended = token.depth() + (token.closes() ? 1 : 0);
        checkClause(written, clauses.getOrDefault(ended, List.of()));
        clauses.remove(ended);
      } else {
        clauses.computeIfAbsent(token.depth(), depth -> new ArrayList<>()).add(word);
      }
    }
    clauses.values().forEach(clause -> checkClause(written, clause));
  }

  private static String forList(UserExpression written) {
    String joined = "concat(" + written.text().strip().replaceAll("\\s*,\\s*", ", ':', ") + ")";
    String combined = written.text().contains("(") ? "concat(a, ':', b)" : joined;
    return switch (written.option()) {
      case "--cluster" ->
          " If one column's clusters lie inside the other's, name the column with the larger ones. For a cluster for each combination, write --cluster \"%s\". Two-way clustering is not offered."
              .formatted(combined);
      case "--by" -> " For a subgroup for each combination, write --by \"%s\".".formatted(combined);
      case UserExpression.WHERE -> " Join conditions with \"and\".";
      default -> "";
    };
  }

  private static void checkClause(UserExpression written, List<String> clause) {
    long comparisons = clause.stream().filter(COMPARISONS::contains).count();
    for (String operator : List.of("&", "|", "~")) {
      if (comparisons > 0 && clause.contains(operator)) {
        throw bitsForLogic(written, operator);
      }
    }
    if (comparisons > 1) {
      throw written.refusal(
          "has two comparisons with no \"and\" or \"or\" between them. Write a range as 18 < age and age < 65"
              + (clause.contains("||") ? "; in Spark SQL || joins texts." : "."));
    }
  }

  static UsageException bitsForLogic(UserExpression written, String operator) {
    return written.refusal(
        "has %s beside a condition, and in Spark SQL %1$s works on bits. Write \"and\", \"or\" and \"not\"; or bracket a test of bits, as in (flags & 4) = 4."
            .formatted(operator));
  }

  /** The likeliest cause of an expression that Spark refused. */
  static UsageException explain(
      AnalysisException failure, UserExpression written, ColumnNames header) {
    String text = written.text();
    if (WINDOW.matcher(QUOTED.matcher(text).replaceAll("x")).find()) {
      return written.refusal(
          "has a window function, and an expression sees only its own row. Write the limits themselves, as in \"case when age < 40 then 'young' else 'old' end\", or compute the column beforehand.");
    }
    Optional<String> unquoted =
        header.names().stream()
            .filter(name -> !name.isBlank() && !name.matches("\\w+"))
            .filter(name -> text.contains(name) && !text.contains(ColumnNames.quote(name)))
            .max(Comparator.comparingInt(String::length));
    if (unquoted.isPresent()) {
      return written.refusal(
          "is not a valid expression. Write the column's name between backticks: %s."
              .formatted(ColumnNames.quote(unquoted.get())));
    }
    Optional<String> notation = otherNotation(written, header);
    if (notation.isPresent()) {
      return written.refusal("is not Spark SQL. " + notation.get());
    }
    String unknown = failure.getMessageParameters().getOrDefault("objectName", "").replace("`", "");
    if (failure.getMessage().contains("UNRESOLVED_COLUMN") && !header.has(unknown)) {
      UsageException absent = header.unknown(unknown, written.option());
      return text.matches("(?s).*[=<>]\\s*" + Pattern.quote(unknown) + "(?!\\w).*")
          ? new UsageException(
              absent.getMessage() + " If it is a value, put it in quotes: '" + unknown + "'.")
          : absent;
    }
    if (text.matches("[\\p{L}\\p{N}_ ]+") && !written.isCondition()) {
      return header.unknown(text, written.option());
    }
    return new UsageException(
        written.says(
            "is neither a column nor a valid Spark SQL expression: "
                + failure.getMessage().strip().lines().findFirst().orElse("")),
        failure);
  }

  private static Optional<String> otherNotation(UserExpression written, ColumnNames header) {
    String bare = QUOTED.matcher(written.text()).replaceAll("x");
    Matcher factor = FACTOR.matcher(bare);
    String advice = null;
    if (PYTHON_CALL.matcher(bare).find()) {
      advice =
          "Leave out Python's module, and write %s."
              .formatted(
                  PYTHON_CALL
                      .matcher(written.text())
                      .replaceAll(
                          call -> PYTHON_IN_SQL.getOrDefault(call.group(1), call.group(1))));
    } else if (factor.find() && header.has(factor.group(1))) {
      advice =
          "For a category write factor(%s) as a covariate of its own, or name the column in --categorical."
              .formatted(factor.group(1));
    } else if (bare.matches(".*[\\w)]\\s*(#+|:)\\s*\\w.*")) {
      advice = "For an interaction write a,b,a:b in --covariates, or --formula \"a*b\".";
    } else if (bare.contains("**")) {
      advice = "For a power write age^2, or power(x, 2) inside an expression.";
    } else if (bare.contains("&&")) {
      advice = "Write \"and\" for &&, and \"or\" for ||.";
    } else if (bare.contains("%in%")) {
      advice = "Write site in ('a', 'b').";
    } else if (bare.matches(".*\\b(is\\.na|missing|mi)\\(.*|.*[=<>]\\s*\\.(?!\\d).*")) {
      advice = "Write \"x is null\" or \"x is not null\" to ask about a missing value.";
    } else if (!written.isCondition()
        && Arrays.stream(written.text().strip().split("\\s+", -1)).allMatch(header::has)) {
      advice = "Separate the columns with commas.";
    }
    return Optional.ofNullable(advice);
  }
}
