package io.tailtrim.source.csv;

import io.tailtrim.source.file.SourceLog;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The form that the CSV files of a source share.
 *
 * @param skipLines the lines above the header
 * @param twoRows whether the header is a {@link io.tailtrim.source.text.TwoRowHeader}
 * @param rowNames whether each row starts with a field that the header does not name
 * @param trailingFields how many more empty fields end a row than end the header; may be negative
 * @param multiLine whether each file must be read by one task, because fields hold line breaks
 * @param labelRows how many rows of labels stand under the header
 * @param labelsGiven whether the user said so; if not, a row with a number is never one of them
 * @param repeats the first file's titles and labels, which recur where files were joined
 */
public record Dialect(
    CsvSyntax syntax,
    int skipLines,
    boolean twoRows,
    boolean rowNames,
    int trailingFields,
    boolean multiLine,
    int labelRows,
    boolean labelsGiven,
    List<List<String>> repeats)
    implements Serializable {

  /** The names of a file's fields, given the cells of its header. */
  List<String> names(List<String> headings) {
    List<String> names = new ArrayList<>(headings);
    if (rowNames) {
      names.add(0, "");
    }
    names.addAll(Collections.nCopies(Math.max(0, trailingFields), ""));
    for (int i = trailingFields; i < 0 && names.get(names.size() - 1).isEmpty(); i++) {
      names.remove(names.size() - 1);
    }
    return names;
  }

  /** Records the dialect, with a note on each guess that departs from plain CSV. */
  void describe(SourceLog log, CsvOptions given) {
    log.settle("delimiter", syntax.delimiterName());
    log.settle("skip-lines", Integer.toString(skipLines));
    if (given.delimiter() == null && syntax.delimiter() != ',') {
      log.note(
          "The delimiter was taken to be \""
              + syntax.delimiterName()
              + "\"; --delimiter overrides this.");
    }
    if (given.skipLines() == null && skipLines > 0) {
      log.note(
          "Line "
              + (skipLines + 1)
              + " was taken as the header and what is above it skipped; --skip-lines overrides this.");
    }
    if (twoRows) {
      log.note("The header was taken to have two rows; --read-option labelRows=0 overrides this.");
    }
    if (!labelsGiven && labelRows > 0) {
      log.note(
          "%s under the header %s taken to hold labels; --read-option labelRows=0 overrides this."
              .formatted(
                  labelRows == 1 ? "The row" : "The " + labelRows + " rows",
                  labelRows == 1 ? "was" : "were"));
    }
    if (given.rowNames() == null && rowNames) {
      log.note(
          "The first field of each row was taken as a row name; --read-option rowNames=false overrides this.");
    }
    if (given.backslash() == null && syntax.backslash()) {
      log.note(
          "A backslash was taken to escape a quotation mark; --read-option escape=quote overrides this.");
    }
  }
}
