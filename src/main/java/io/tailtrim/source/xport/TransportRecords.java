package io.tailtrim.source.xport;

import io.tailtrim.source.sas.SasCell;
import io.tailtrim.source.sas.SasVariables;
import io.tailtrim.source.stored.ByteInput;
import io.tailtrim.source.stored.RecordCursor;
import java.io.IOException;
import java.nio.ByteOrder;

/** A range of a transport file's rows. */
final class TransportRecords implements RecordCursor {
  private final TransportFile file;
  private final ByteInput in;
  private final byte[] row;
  private long left;

  TransportRecords(TransportFile file, long start, long end) throws IOException {
    this.file = file;
    left = end - start;
    row = new byte[file.rowBytes()];
    in = new ByteInput(file.content(), file.rowsAt() + start * row.length, ByteOrder.BIG_ENDIAN);
  }

  @Override
  public boolean next() throws IOException {
    if (left == 0) {
      return false;
    }
    left--;
    in.fill(row, row.length);
    return true;
  }

  /**
   * A number is in the form of IBM's mainframes: a byte for the sign and for a power of 16 plus 64,
   * then a fraction of up to seven bytes. A missing value is ".", "_" or a letter, followed by
   * zeros.
   */
  @Override
  public double number(int variable) {
    SasCell cell = file.cells().get(variable);
    int first = row[cell.offset()];
    int fractionBytes = cell.width() - 1;
    long fraction = ByteInput.unsigned(row, cell.offset() + 1, fractionBytes, ByteOrder.BIG_ENDIAN);
    if (fraction == 0 && (first == '.' || first == '_' || (first >= 'A' && first <= 'Z'))) {
      return Double.NaN;
    }
    int exponent = 4 * ((first & 0x7F) - 64) - Byte.SIZE * fractionBytes;
    double number = Math.scalb((double) (first < 0 ? -fraction : fraction), exponent);
    return SasVariables.since1970(file.variables().get(variable), number);
  }

  @Override
  public String text(int variable) {
    SasCell cell = file.cells().get(variable);
    return file.characters().decode(row, cell.offset(), cell.width());
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
