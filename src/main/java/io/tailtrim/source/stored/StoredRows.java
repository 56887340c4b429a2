package io.tailtrim.source.stored;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.util.TaskCompletionListener;

/** The rows of one task. */
final class StoredRows implements Iterator<InternalRow> {

  /**
   * What one task reads.
   *
   * @param places where the file has each of the columns
   */
  record Part(StoredFile file, int number, int parts, int[] places) implements Serializable {}

  private final RecordCursor records;
  private final int[] places;
  private final List<VariableColumn> columns;
  private boolean ahead;
  private boolean more = true;

  StoredRows(Part part, List<VariableColumn> columns) throws IOException {
    this.columns = columns;
    places = part.places();
    records = part.file().open(part.number(), part.parts(), places);
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> close());
  }

  @Override
  public boolean hasNext() {
    if (more && !ahead) {
      try {
        more = records.next();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      ahead = true;
    }
    return more;
  }

  @Override
  public InternalRow next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    ahead = false;
    Object[] values = new Object[places.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = columns.get(i).read(records, places[i]);
    }
    return new GenericInternalRow(values);
  }

  private void close() {
    try {
      records.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
