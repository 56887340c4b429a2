package io.tailtrim.source.text;

import java.util.Optional;

/** Steps through the rows of one split. A broken row is a {@link io.tailtrim.DataException}. */
public interface RowCursor extends AutoCloseable {
  boolean next();

  /** Whether this file has the column at a position of the source's header. */
  boolean has(int position);

  /** The trimmed cell in that column. */
  String cell(int position);

  default String cellOrEmpty(int position) {
    return has(position) ? cell(position) : "";
  }

  /** A shortcut to the cell's number. NaN means that the caller must parse the cell itself. */
  default double plainNumber(int position, char decimalMark) {
    return Double.NaN;
  }

  /** The current row's line and file, to begin a sentence with. */
  String place();

  /** How many rows were passed over so far, because they repeat the header or hold labels. */
  default long skipped() {
    return 0;
  }

  /** The place of a last row that was left out as one of totals, once the rows have ended. */
  default Optional<String> totals() {
    return Optional.empty();
  }

  @Override
  void close();
}
