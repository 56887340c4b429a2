package io.tailtrim.source.csv;

import java.io.Serializable;

/**
 * How a line divides into fields.
 *
 * @param quote {@link #NO_QUOTE} where quotation marks are ordinary characters
 * @param backslash whether a backslash escapes a quotation mark, as Spark writes by default
 * @param alignment null unless the columns are aligned with spaces
 */
public record CsvSyntax(char delimiter, char quote, boolean backslash, Alignment alignment)
    implements Serializable {
  static final char NO_QUOTE = 0xFFFE;

  CsvSyntax aligned(Alignment as) {
    return new CsvSyntax(' ', quote, backslash, as);
  }

  /** The delimiter as {@code --delimiter} takes it. */
  String delimiterName() {
    return switch (delimiter) {
      case '\t' -> "tab";
      case ' ' -> alignment == null ? "space" : "spaces";
      default -> String.valueOf(delimiter);
    };
  }
}
