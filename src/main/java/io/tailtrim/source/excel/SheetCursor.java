package io.tailtrim.source.excel;

import io.tailtrim.DataException;
import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.text.HeaderMatch;
import io.tailtrim.source.text.RowCursor;
import io.tailtrim.source.text.TableTop;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** The rows below a sheet's header. Closing it closes the workbook. */
final class SheetCursor implements RowCursor {
  private final Workbook book;
  private final SheetHead head;
  private final List<String> header;
  private final HeaderMatch match;
  private final SheetRows rows;

  /** Null for a formula without a result, which is a fault only if its column is used. */
  private final List<String> cells = new ArrayList<>();

  private int below;
  private long skipped;

  SheetCursor(Workbook book, Workbook.Sheet sheet, SheetHead head, List<String> header)
      throws IOException {
    this.book = book;
    this.head = head;
    this.header = header;
    match = new HeaderMatch(header, head.names(), book.content().file());
    rows = new SheetRows(book, sheet);
  }

  @Override
  public boolean next() {
    while (rows.next()) {
      if (rows.number() <= head.lastHeaderRow()) {
        continue;
      }
      if (below++ < head.labelRows() || repeatsHeader()) {
        skipped++;
      } else {
        cells.clear();
        for (int i = 0; i < head.names().size(); i++) {
          boolean placeholder = head.placeholders().get(i) && rows.isFormula(i) && rows.isZero(i);
          cells.add(placeholder || rows.isUncalculated(i) ? null : rows.cell(i));
        }
        return true;
      }
    }
    return false;
  }

  private boolean repeatsHeader() {
    return rows.cells().equals(head.names()) && TableTop.numbers(head.names()) == 0;
  }

  @Override
  public long skipped() {
    return skipped;
  }

  @Override
  public boolean has(int position) {
    return match.has(position) && match.cell(position, cells) != null;
  }

  @Override
  public String cell(int position) {
    String cell = match.cell(position, cells);
    if (cell == null) {
      throw new DataException(
          "%s has a formula in column %s whose result was not saved. Open the workbook in a spreadsheet program, recalculate it and save it again."
              .formatted(place(), SourceFailures.quote(header.get(position))));
    }
    return cell;
  }

  @Override
  public String place() {
    return "Row " + rows.number() + " of " + book.content().file().name();
  }

  @Override
  public void close() {
    try (book) {
      rows.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
