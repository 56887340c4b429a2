package io.tailtrim.input.source;

import java.io.Serializable;

/**
 * The form that the text files of a source share.
 *
 * @param encoding that of a file without a byte-order mark
 * @param skipLines the lines above the header
 * @param rowNames whether each row starts with a field that the header does not name
 * @param trailingFields how many more empty fields end a row than end the header; may be negative
 * @param multiLine whether each file must be read by one task, because fields hold line breaks
 */
record Layout(
    String encoding,
    Syntax syntax,
    int skipLines,
    boolean rowNames,
    int trailingFields,
    boolean multiLine)
    implements Serializable {

  /** Records the layout, with a note on each guess that departs from plain UTF-8 CSV. */
  void describe(Origin origin, TextOptions given, boolean encodingDeclared) {
    origin.settle("delimiter", syntax.delimiterName());
    origin.settle("encoding", encoding);
    origin.settle("skip-lines", Integer.toString(skipLines));
    if (given.delimiter() == null && syntax.delimiter() != ',') {
      origin.note(
          "The delimiter was taken to be \""
              + syntax.delimiterName()
              + "\"; --delimiter overrides this.");
    }
    if (given.charset() == null && !encodingDeclared && !encoding.equals("UTF-8")) {
      origin.note(
          "The text is not UTF-8 and was read as " + encoding + "; --encoding overrides this.");
    }
    if (given.skipLines() == null && skipLines > 0) {
      origin.note(
          "Line "
              + (skipLines + 1)
              + " was taken as the header and what is above it skipped; --skip-lines overrides this.");
    }
    if (given.rowNames() == null && rowNames) {
      origin.note(
          "The first field of each row was taken as a row name; --read-option rowNames=false overrides this.");
    }
    if (given.backslash() == null && syntax.backslash()) {
      origin.note(
          "A backslash was taken to escape a quotation mark; --read-option escape=quote overrides this.");
    }
  }
}
