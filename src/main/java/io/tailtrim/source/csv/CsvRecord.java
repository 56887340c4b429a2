package io.tailtrim.source.csv;

import io.tailtrim.source.text.TableTop;
import java.util.List;

/**
 * One record that is not blank.
 *
 * @param linesBefore how many lines come before it
 * @param flaw null for a sound record
 */
record CsvRecord(
    long linesBefore, List<String> cells, Flaw flaw, boolean firstQuoted, boolean spansLines) {
  enum Flaw {
    UNCLOSED_QUOTE,
    TEXT_AFTER_QUOTE,
    TOO_LONG
  }

  int size() {
    return cells.size();
  }

  int numbers() {
    return TableTop.numbers(cells);
  }
}
