package io.tailtrim.notation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts an expression in R or Spark SQL into tokens, and finds the brackets around each. */
public final class Brackets {
  /** The pattern of a quoted text or a quoted name. */
  public static final String QUOTED =
      "'(?:\\\\.|[^'\\\\])*+'|\"(?:\\\\.|[^\"\\\\])*+\"|`(?:``|[^`])*+`";

  private static final Pattern TOKEN =
      Pattern.compile(
          QUOTED + "|<=>|<<|>>>?|[-=]>|[<>=!]=|<>|\\|\\||::|[\\p{L}\\p{M}\\p{N}_]+|\\S");

  /**
   * A quoted text or name, a word, an operator, or any other single character.
   *
   * @param depth how many brackets are open around it. A bracket stands outside itself, and one
   *     that closes without having been opened makes the depth negative
   */
  public record Token(String text, int start, int depth) {
    public int end() {
      return start + text.length();
    }

    public boolean opens() {
      return text.equals("(") || text.equals("[");
    }

    public boolean closes() {
      return text.equals(")") || text.equals("]");
    }
  }

  private Brackets() {}

  public static List<Token> tokens(String text) {
    return tokensBefore(text, token -> false);
  }

  /** Where the first comma outside brackets and quotes stands, or else the text's length. */
  public static int firstComma(String text) {
    List<Token> item = tokensBefore(text, token -> token.depth <= 0 && token.text.equals(","));
    int comma = text.indexOf(',', item.isEmpty() ? 0 : item.get(item.size() - 1).end());
    return comma < 0 ? text.length() : comma;
  }

  private static List<Token> tokensBefore(String text, Predicate<Token> stop) {
    List<Token> tokens = new ArrayList<>();
    int depth = 0;
    for (Matcher match = TOKEN.matcher(text); match.find(); ) {
      Token token = new Token(match.group(), match.start(), depth);
      if (stop.test(token)) {
        break;
      }
      tokens.add(token.closes() ? new Token(token.text, token.start, --depth) : token);
      depth += token.opens() ? 1 : 0;
    }
    return tokens;
  }

  /**
   * The pieces, with their spaces, between the marks that stand outside brackets and quotes. There
   * are none if a bracket closes that was not opened.
   */
  static List<String> split(String text, String mark) {
    List<String> pieces = new ArrayList<>();
    int start = 0;
    for (Token token : tokens(text)) {
      if (token.depth < 0) {
        return List.of();
      } else if (token.depth == 0 && token.text.equals(mark)) {
        pieces.add(text.substring(start, token.start));
        start = token.end();
      }
    }
    pieces.add(text.substring(start));
    return pieces;
  }
}
