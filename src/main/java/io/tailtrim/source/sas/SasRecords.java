package io.tailtrim.source.sas;

import io.tailtrim.source.stored.ByteInput;
import io.tailtrim.source.stored.RecordCursor;
import java.io.IOException;
import java.util.Locale;

/** The rows of a file, which must be as many as it states. */
final class SasRecords implements RecordCursor {
  private final SasFile file;
  private final SasPages pages;
  private final byte[] row;
  private int nextSubheader;
  private int nextPlainRow;
  private int firstPlainRow;
  private long rowsRead;

  SasRecords(SasFile file) throws IOException {
    this.file = file;
    row = new byte[file.rowBytes()];
    pages = new SasPages(file.content(), file.layout(), file.start().page());
  }

  @Override
  public boolean next() throws IOException {
    while (!nextSubheaderRow() && !nextPlainRow()) {
      if (!pages.next()) {
        if (rowsRead != file.rows()) {
          throw file.content().wrongRowCount(file.rows(), rowsRead);
        }
        return false;
      }
      nextSubheader = pages.number() == file.start().page() ? file.start().subheader() : 0;
      nextPlainRow = 0;
      firstPlainRow = pages.firstRow(row.length);
    }
    rowsRead++;
    return true;
  }

  /** A compressed file keeps a row as it is where compression would not shorten it. */
  private boolean nextSubheaderRow() {
    while (nextSubheader < pages.subheaders()) {
      Subheader subheader = pages.subheader(nextSubheader++);
      if (subheader.compressed()) {
        if (!file.compression().expand(subheader.bytes(), row)) {
          throw file.content()
              .damaged(String.format(Locale.ROOT, "row %,d cannot be expanded", rowsRead + 1));
        }
        return true;
      } else if (subheader.length() == row.length && !subheader.isList()) {
        subheader.bytes().get(row);
        return true;
      }
    }
    return false;
  }

  private boolean nextPlainRow() {
    while (nextPlainRow < pages.rows()) {
      int index = nextPlainRow++;
      if (!pages.isDeleted(index, firstPlainRow + (long) pages.rows() * row.length)) {
        System.arraycopy(pages.bytes(), firstPlainRow + index * row.length, row, 0, row.length);
        return true;
      }
    }
    return false;
  }

  /** A short number lacks the last bytes of its fraction. Every missing value is stored as NaN. */
  @Override
  public double number(int variable) {
    SasCell cell = file.cells().get(variable);
    long bits = ByteInput.unsigned(row, cell.offset(), cell.width(), file.layout().order());
    double number = Double.longBitsToDouble(bits << (Long.SIZE - Byte.SIZE * cell.width()));
    return SasVariables.since1970(file.variables().get(variable), number);
  }

  @Override
  public String text(int variable) {
    SasCell cell = file.cells().get(variable);
    return file.characters().decode(row, cell.offset(), cell.width());
  }

  @Override
  public void close() throws IOException {
    pages.close();
  }
}
