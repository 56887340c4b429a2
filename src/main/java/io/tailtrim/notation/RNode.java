package io.tailtrim.notation;

import java.util.List;

/**
 * A part of an expression in R's syntax.
 *
 * @param head the name, number, quoted text, operator or function
 * @param parts the operands or arguments
 * @param span the text that was parsed to this node
 */
record RNode(Kind kind, String head, List<RNode> parts, CharSequence span) {

  enum Kind {
    NAME,
    NUMBER,
    TEXT,
    BRACKETS,
    PREFIX,
    INFIX,
    CALL,
    /** An argument with a name. */
    NAMED,
    /** An argument of a call in a list of terms, which may be Spark SQL. */
    UNPARSED
  }

  String source() {
    return span.toString();
  }

  boolean isCall(String function) {
    return kind == Kind.CALL && head.equals(function);
  }

  /** A call's arguments, less those with these names. */
  List<RNode> partsWithout(String... names) {
    return parts.stream()
        .filter(part -> part.kind != Kind.NAMED || !List.of(names).contains(part.head))
        .toList();
  }

  RNode first() {
    return parts.get(0);
  }

  RNode last() {
    return parts.get(parts.size() - 1);
  }
}
