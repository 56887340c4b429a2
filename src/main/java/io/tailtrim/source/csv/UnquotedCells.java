package io.tailtrim.source.csv;

import io.tailtrim.source.cell.PlainNumber;
import java.nio.charset.StandardCharsets;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Objects;

/** The cells of a line without quotation marks. One becomes a string only if it is asked for. */
final class UnquotedCells extends AbstractList<String> {
  private final String line;
  private final byte[] bytes;

  /** Where each cell starts, and where one more would. */
  private int[] starts;

  private int size;

  UnquotedCells(String line, char delimiter, int expected) {
    this.line = line;
    bytes = line.getBytes(StandardCharsets.ISO_8859_1);
    starts = new int[expected + 2];
    for (int at = line.indexOf(delimiter); at >= 0; at = line.indexOf(delimiter, at + 1)) {
      starts = size + 2 < starts.length ? starts : Arrays.copyOf(starts, 2 * starts.length);
      starts[++size] = at + 1;
    }
    starts[++size] = line.length() + 1;
  }

  @Override
  public String get(int index) {
    return Tokenizer.trimmed(line, starts[index], starts[Objects.checkIndex(index, size) + 1] - 1);
  }

  @Override
  public int size() {
    return size;
  }

  /** NaN unless the cell is a {@link PlainNumber}. */
  double number(int index, char mark) {
    // A character of two chars becomes one byte, and shifts the cells after it.
    return index < size && bytes.length == line.length()
        ? PlainNumber.parse(bytes, starts[index], starts[index + 1] - 1, mark)
        : Double.NaN;
  }
}
