package io.tailtrim.input;

import io.tailtrim.UsageException;
import io.tailtrim.sample.LabelOrder;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Just enough reading of a Spark SQL expression to know which columns it needs. */
final class SqlText {
  /** A quoted text, a quoted name, a word or number, or any other single character. */
  static final Pattern TOKEN =
      Pattern.compile(
          "'(?:\\\\.|[^'\\\\])*+'|\"(?:\\\\.|[^\"\\\\])*+\"|`(?:``|[^`])*+`|[\\p{L}\\p{M}\\p{N}_]+|\\S");

  private SqlText() {}

  /** The columns that the expression mentions. Refuses a ^, which Spark would compute as XOR. */
  static Set<Integer> columns(String expression, Header header, String option) {
    List<String> tokens = TOKEN.matcher(expression).results().map(match -> match.group()).toList();
    if (tokens.contains("^")) {
      throw new UsageException(
          "In "
              + option
              + ", \""
              + expression
              + "\" has a ^ that is not a plain power such as age^2, and in Spark SQL ^ is XOR. Write power(x, 2).");
    }
    Set<Integer> columns = new TreeSet<>();
    for (int i = 0; i < tokens.size(); i++) {
      String token = tokens.get(i);
      boolean isFunction = i + 1 < tokens.size() && tokens.get(i + 1).equals("(");
      boolean isName = token.startsWith("`") || token.codePoints().allMatch(SqlText::inName);
      if (isName && !isFunction && !LabelOrder.isNumber(token)) {
        header.find(token).ifPresent(columns::add);
      }
    }
    return columns;
  }

  private static boolean inName(int codePoint) {
    return Character.isUnicodeIdentifierPart(codePoint);
  }

  static String quote(String name) {
    return "`" + name.replace("`", "``") + "`";
  }
}
