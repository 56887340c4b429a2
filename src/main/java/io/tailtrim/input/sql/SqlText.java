package io.tailtrim.input.sql;

import io.tailtrim.UsageException;
import io.tailtrim.notation.Brackets;
import io.tailtrim.notation.Brackets.Token;
import io.tailtrim.notation.Limits;
import io.tailtrim.sample.LabelOrder;
import io.tailtrim.source.ColumnNames;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Just enough reading of a Spark SQL expression to know which columns it needs. */
public final class SqlText {
  /** A comment, a raw text, a quoted name, or as group 1 a text with any doubled quotes in it. */
  private static final Pattern QUOTING =
      Pattern.compile(
          "(?s)/\\*.*?\\*/|--[^\n]*|\\b[rR](?:'[^']*'|\"[^\"]*\")|`[^`]*`"
              + "|('(?:\\\\.|''|[^'\\\\])*+'|\"(?:\\\\.|\"\"|[^\"\\\\])*+\")");

  /** What Spark reads as an escape. Before anything else it would drop the backslash. */
  private static final String ESCAPE =
      "\\\\(?:[0'\"bnrtZ\\\\%_]|u\\p{XDigit}{4}|U\\p{XDigit}{8}|1[0-7]{2})";

  private SqlText() {}

  /**
   * The expression with its texts spelt so that Spark loses none of their characters. Spark 3.5
   * would read 'O''Brien' as the two texts O and Brien, and join them.
   */
  static String withEscapedTexts(String expression) {
    return QUOTING
        .matcher(expression)
        .replaceAll(
            match ->
                Matcher.quoteReplacement(
                    match.group(1) == null ? match.group() : escaped(match.group())));
  }

  private static String escaped(String literal) {
    String quote = literal.substring(0, 1);
    String inside =
        Pattern.compile("(" + ESCAPE + ")|" + quote + "(" + quote + ")|(\\\\)")
            .matcher(literal.substring(1, literal.length() - 1))
            .replaceAll(match -> match.group(1) == null ? "\\\\$2$3" : "$1");
    return quote + inside + quote;
  }

  /** The columns that the expression mentions. Refuses a ^, which Spark would compute as XOR. */
  public static Set<Integer> columns(String expression, ColumnNames header, String option) {
    Limits.check(expression, option);
    List<Token> tokens = Brackets.tokens(expression);
    if (tokens.stream().anyMatch(token -> token.text().equals("^"))) {
      throw new UsageException(
          "In "
              + option
              + ", \""
              + expression
              + "\" has a ^ that is not a plain power such as age^2, and in Spark SQL ^ is XOR. Write power(x, 2).");
    }
    Set<Integer> columns = new TreeSet<>();
    tokens.forEach(token -> column(token, expression, header).ifPresent(columns::add));
    return columns;
  }

  private static OptionalInt column(Token token, String expression, ColumnNames header) {
    String text = token.text();
    boolean isFunction = expression.substring(token.end()).stripLeading().startsWith("(");
    boolean isMember = expression.startsWith(".", token.start() - 1);
    boolean isName = text.startsWith("`") || text.codePoints().allMatch(SqlText::inName);
    return isName && !isFunction && !isMember && !LabelOrder.isNumber(text)
        ? header.find(text)
        : OptionalInt.empty();
  }

  private static boolean inName(int codePoint) {
    return Character.isUnicodeIdentifierPart(codePoint);
  }
}
