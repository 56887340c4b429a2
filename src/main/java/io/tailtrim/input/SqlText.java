package io.tailtrim.input;

import io.tailtrim.UsageException;
import io.tailtrim.notation.Brackets;
import io.tailtrim.notation.Brackets.Token;
import io.tailtrim.sample.LabelOrder;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;

/** Just enough reading of a Spark SQL expression to know which columns it needs. */
public final class SqlText {
  private SqlText() {}

  /** The columns that the expression mentions. Refuses a ^, which Spark would compute as XOR. */
  static Set<Integer> columns(String expression, Header header, String option) {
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

  private static OptionalInt column(Token token, String expression, Header header) {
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

  static String quoteIfNeeded(String name) {
    return name.matches("[A-Za-z_]\\w*") ? name : quote(name);
  }

  public static String quote(String name) {
    return "`" + name.replace("`", "``") + "`";
  }
}
