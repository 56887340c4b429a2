package io.tailtrim.notation;

import io.tailtrim.UsageException;
import io.tailtrim.notation.Brackets.Token;
import java.util.List;
import java.util.Locale;
import org.apache.commons.lang3.StringUtils;

/**
 * The limits on one expression. Beyond them Spark takes minutes to read it, or runs out of stack.
 */
public final class Limits {
  static final int MOST_NESTING = 100;
  private static final int MOST_CHARACTERS = 100_000;
  private static final int MOST_NAMES_AND_OPERATORS = 2_000;
  private static final int MOST_QUOTED = 300;

  /** What to do about an expression that is too large. */
  public static final String ADVICE =
      "Simplify it, for example with a list such as site in (1, 2, 3), or compute it beforehand as a column.";

  private Limits() {}

  public static void check(String expression, String option) {
    checkLength(expression, option);
    List<Token> tokens = Brackets.tokens(expression);
    int nesting = tokens.stream().mapToInt(Token::depth).max().orElse(0);
    check(nesting, MOST_NESTING, "levels of brackets", option);
    int count = 0;
    String before = "";
    for (Token token : tokens) {
      // Constants and their signs are not counted, since a long list of them is quick to read.
      boolean sign = token.text().equals("-") && before.equals(",");
      count += sign || "'\"0123456789.,()[]".indexOf(token.text().charAt(0)) >= 0 ? 0 : 1;
      before = token.text();
    }
    check(count, MOST_NAMES_AND_OPERATORS, "names and operators", option);
  }

  static void checkLength(String expression, String option) {
    check(expression.length(), MOST_CHARACTERS, "characters", option);
  }

  private static void check(int count, int most, String what, String option) {
    if (count > most) {
      throw new UsageException(
          String.format(
              Locale.ROOT,
              "An expression in %s has %,d %s, and the limit is %,d. %s",
              option,
              count,
              what,
              most,
              ADVICE));
    }
  }

  /** The start of a message whose subject is the expression, which is cut short if it is long. */
  public static String subject(String expression, String option) {
    return "In " + option + ", \"" + StringUtils.abbreviate(expression, MOST_QUOTED) + "\" ";
  }
}
