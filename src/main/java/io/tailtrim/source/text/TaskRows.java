package io.tailtrim.source.text;

import io.tailtrim.DataException;
import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.cell.CellComplaint;
import io.tailtrim.source.cell.CellType;
import io.tailtrim.source.cell.TextColumn;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.util.TaskCompletionListener;

/**
 * The rows of one task's splits. Each row is a cursor that is valid until the next is asked for.
 */
final class TaskRows implements Iterator<RowCursor>, AutoCloseable {
  /** A file that changes its way of writing labels shows it within so many of them. */
  private static final int SPELLINGS_TOLD = 32;

  private final TextFiles source;
  private final Iterator<FileRange> splits;
  private RowCursor rows;
  private boolean ready;
  private long skipped;
  private LongConsumer onSkipped = count -> {};
  private Consumer<String> onTotals = place -> {};

  TaskRows(TextFiles source, List<FileRange> splits) {
    this.source = source;
    this.splits = splits.iterator();
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> close());
  }

  @Override
  public boolean hasNext() {
    while (!ready && (rows != null || splits.hasNext())) {
      rows = rows != null ? rows : source.open(splits.next());
      ready = rows.next();
      if (!ready) {
        skipped += rows.skipped();
        rows.totals().ifPresent(onTotals);
        close();
      }
    }
    if (!ready && skipped > 0) {
      onSkipped.accept(skipped);
      skipped = 0;
    }
    return ready;
  }

  @Override
  public RowCursor next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    ready = false;
    return rows;
  }

  /** The line and file of a row counted from 0, or null if the task has no such row. */
  String place(long row) {
    for (long i = 0; i < row && hasNext(); i++) {
      next();
    }
    return hasNext() ? next().place() : null;
  }

  Iterator<String> cells(int position) {
    return IteratorUtils.transformedIterator(this, row -> row.cell(position));
  }

  /**
   * The given columns in their types. The callbacks get the count of skipped rows, the place of
   * each row of totals, and the name and first few different cells of each column of labels.
   */
  Iterator<InternalRow> typed(
      TextColumn[] columns,
      LongConsumer onSkipped,
      Consumer<String> onTotals,
      BiConsumer<String, String> onSpelling) {
    this.onTotals = onTotals;
    this.onSkipped = onSkipped;
    List<Set<String>> seen =
        Stream.of(columns).<Set<String>>map(column -> new HashSet<>()).toList();
    ObjIntConsumer<String> onLabel =
        (cell, i) -> {
          if (seen.get(i).size() < SPELLINGS_TOLD && seen.get(i).add(cell)) {
            onSpelling.accept(columns[i].name(), cell);
          }
        };
    return IteratorUtils.transformedIterator(this, row -> typed(row, columns, onLabel));
  }

  private static InternalRow typed(
      RowCursor row, TextColumn[] columns, ObjIntConsumer<String> onLabel) {
    Object[] values = new Object[columns.length];
    for (int i = 0; i < columns.length; i++) {
      if (columns[i].type() == CellType.NUMBER) {
        double number = row.plainNumber(columns[i].position(), columns[i].style().decimal());
        if (!Double.isNaN(number)) {
          values[i] = columns[i].isCode(number) ? null : number;
          continue;
        }
      }
      String cell = row.cell(columns[i].position());
      if (columns[i].type() == CellType.LABEL) {
        onLabel.accept(cell, i);
      }
      values[i] = columns[i].read(cell);
      if (values[i] instanceof TextColumn.Stray) {
        throw new DataException(
            CellComplaint.of(columns[i], "values such as " + SourceFailures.quote(cell), cell));
      }
    }
    return new GenericInternalRow(values);
  }

  @Override
  public void close() {
    if (rows != null) {
      rows.close();
      rows = null;
    }
  }
}
