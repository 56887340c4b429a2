package io.tailtrim.notation;

import io.tailtrim.UsageException;
import io.tailtrim.notation.RNode.Kind;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Parses an expression with the precedence of R's operators, as ?Syntax lists it. */
final class RParser {
  private static final String NUMBER = "(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?L?";
  private static final String NAME = "(?:\\w+::)?[\\p{L}._][\\p{L}\\p{M}\\p{N}._]*";
  private static final Pattern TOKEN =
      Pattern.compile(
          String.join("|", Brackets.QUOTED, NUMBER, NAME, "%[^%]*%|[<>=!]=|&&|\\|\\||\\*\\*|\\S"));
  private static final int NOT = 3;
  private static final int SIGN = 9;
  private static final int POWER = 10;

  /** A level of brackets takes a call for itself, and one for each operator that leads to it. */
  private static final int DEEPEST = 4 * Limits.MOST_NESTING;

  private final String text;
  private final Scope scope;
  private final List<MatchResult> tokens;
  private int next;
  private int depth;

  private RParser(String text, Scope scope) {
    this.text = text;
    this.scope = scope;
    tokens = TOKEN.matcher(text).results().toList();
  }

  static RNode parse(String text, Scope scope) {
    RParser parser = new RParser(text, scope);
    RNode whole = parser.expression(1);
    if (parser.next < parser.tokens.size()) {
      throw parser.unexpected();
    }
    return whole;
  }

  /** A call in a list of terms, with its arguments left unparsed. Empty for any other text. */
  static Optional<RNode> outerCall(String text, Scope scope) {
    RParser parser = new RParser(text, scope);
    if (!parser.peek(0).matches(NAME) || !parser.peek(1).equals("(") || !text.endsWith(")")) {
      return Optional.empty();
    }
    String inside = text.substring(parser.tokens.get(1).end(), text.length() - 1);
    List<String> pieces = Brackets.split(inside, ",");
    if (pieces.isEmpty()) {
      return Optional.empty();
    }
    List<RNode> arguments =
        pieces.size() == 1 || scope.columns.find(inside).isPresent()
            ? List.of(unparsed(inside))
            : pieces.stream().map(piece -> new RParser(piece, scope).outerArgument()).toList();
    return Optional.of(new RNode(Kind.CALL, withoutPackage(parser.peek(0)), arguments, text));
  }

  private RNode outerArgument() {
    if (!peek(0).matches(NAME) || !peek(1).equals("=")) {
      return unparsed(text);
    }
    RNode value = unparsed(text.substring(tokens.get(1).end()));
    return new RNode(Kind.NAMED, peek(0), List.of(value), text.strip());
  }

  private static RNode unparsed(String text) {
    return new RNode(Kind.UNPARSED, "", List.of(), text.strip());
  }

  private static String withoutPackage(String function) {
    return function.replaceFirst(".*::", "");
  }

  /** An operator of higher precedence binds more tightly. Any other token has 0. */
  private static int precedence(String token) {
    return switch (token) {
      case "|", "||" -> 1;
      case "&", "&&" -> 2;
      case "<", ">", "<=", ">=", "==", "!=" -> 4;
      case "+", "-" -> 5;
      case "*", "/" -> 6;
      case ":" -> 8;
      case "^", "**" -> POWER;
      default -> token.matches("%.*%") ? 7 : 0;
    };
  }

  /** Reads on for as long as the operators have at least this precedence. */
  private RNode expression(int least) {
    if (++depth > DEEPEST) {
      throw scope.tooDeep(text);
    }
    int start = next;
    RNode left = operand();
    while (precedence(peek(0)) >= least) {
      String operator = take();
      // Only ^ groups from the right. R also spells it **.
      int level = precedence(operator);
      RNode right = expression(level == POWER ? level : level + 1);
      left = node(Kind.INFIX, level == POWER ? "^" : operator, List.of(left, right), start);
    }
    depth--;
    return left;
  }

  private RNode operand() {
    int start = next;
    String token = peek(0);
    if (token.matches("[-+!]")) {
      return node(Kind.PREFIX, take(), List.of(expression(token.equals("!") ? NOT : SIGN)), start);
    } else if (skip("(")) {
      RNode inside = expression(1);
      expect(")");
      return node(Kind.BRACKETS, token, List.of(inside), start);
    } else if (token.matches(NUMBER)) {
      return node(Kind.NUMBER, take().replace("L", ""), List.of(), start);
    } else if (token.length() > 1 && "'\"`".indexOf(token.charAt(0)) >= 0) {
      return node(token.startsWith("`") ? Kind.NAME : Kind.TEXT, take(), List.of(), start);
    } else if (!token.matches(NAME)) {
      throw unexpected();
    }
    next++;
    return skip("(")
        ? node(Kind.CALL, withoutPackage(token), arguments(), start)
        : node(Kind.NAME, token, List.of(), start);
  }

  private List<RNode> arguments() {
    List<RNode> arguments = new ArrayList<>();
    while (!skip(")")) {
      if (!arguments.isEmpty()) {
        expect(",");
      }
      int start = next;
      if (peek(1).equals("=")) {
        String name = take();
        next++;
        arguments.add(node(Kind.NAMED, name, List.of(expression(1)), start));
      } else {
        arguments.add(expression(1));
      }
    }
    return arguments;
  }

  private RNode node(Kind kind, String head, List<RNode> parts, int start) {
    return new RNode(
        kind,
        head,
        parts,
        CharBuffer.wrap(text, tokens.get(start).start(), tokens.get(next - 1).end()));
  }

  private String peek(int ahead) {
    return next + ahead < tokens.size() ? tokens.get(next + ahead).group() : "";
  }

  private String take() {
    return tokens.get(next++).group();
  }

  private boolean skip(String token) {
    boolean found = peek(0).equals(token);
    next += found ? 1 : 0;
    return found;
  }

  private void expect(String token) {
    if (!skip(token)) {
      throw unexpected();
    }
  }

  private UsageException unexpected() {
    if (next >= tokens.size()) {
      return scope.refusal(text.strip(), "ends too soon. Check its brackets and its last sign.");
    }
    return scope.refusal(
        text.strip(),
        "cannot be read from \"%s\" on. Join terms with +, and write a name with spaces or signs between backticks."
            .formatted(text.substring(tokens.get(next).start()).strip()));
  }
}
