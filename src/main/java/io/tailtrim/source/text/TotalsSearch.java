package io.tailtrim.source.text;

import io.tailtrim.DataException;
import io.tailtrim.source.cell.ColumnTotals;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/** Reads a file a second time, a few rows ahead, to tell whether it closes with a row of totals. */
final class TotalsSearch implements AutoCloseable {
  private static final int MOST_CLOSING_ROWS = 10;

  private final RowCursor rows;
  private final int width;
  private final ColumnTotals above;
  private final Deque<List<String>> ahead = new ArrayDeque<>();
  private long added;
  private boolean ended;
  private boolean broken;

  TotalsSearch(RowCursor rows, int width) {
    this.rows = rows;
    this.width = width;
    above = new ColumnTotals(width);
  }

  /**
   * Counts the rows from this one to the end if they are totals and what follows totals, and is 0
   * otherwise. Rows are numbered from 0, and must be asked about in order.
   */
  int closingRows(long row) {
    for (; added < row && readAhead(1); added++) {
      above.add(ahead.remove());
    }
    if (readAhead(MOST_CLOSING_ROWS + 1) || broken || ahead.isEmpty()) {
      return 0;
    }
    List<String> totals = ahead.peek();
    return above.areIn(totals)
            && ahead.stream().skip(1).allMatch(below -> ColumnTotals.mayFollow(totals, below))
        ? ahead.size()
        : 0;
  }

  private boolean readAhead(int count) {
    try {
      while (!ended && ahead.size() < count) {
        ended = !rows.next();
        if (!ended) {
          ahead.add(IntStream.range(0, width).mapToObj(rows::cellOrEmpty).toList());
        }
      }
    } catch (DataException brokenRow) {
      // The first reading reports the row when it comes to it.
      ended = true;
      broken = true;
    }
    return ahead.size() >= count;
  }

  @Override
  public void close() {
    rows.close();
  }
}
