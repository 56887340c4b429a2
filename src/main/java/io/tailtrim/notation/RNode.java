package io.tailtrim.notation;

import java.util.List;

/**
 * A part of an expression in R's syntax.
 *
 * @param head the name, number, quoted text, operator or function
 * @param span where the part stands in the text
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

  RNode first() {
    return parts.get(0);
  }

  RNode last() {
    return parts.get(parts.size() - 1);
  }
}
