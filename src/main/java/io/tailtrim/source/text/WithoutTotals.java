package io.tailtrim.source.text;

import io.tailtrim.source.cell.ColumnTotals;
import io.tailtrim.source.file.DataFile;
import io.tailtrim.source.file.FileSet;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * Text files whose closing row of totals is left out, with any summaries and notes below it.
 *
 * @param small whether every row is examined. That takes a second reading, so in a large source
 *     only a row that starts with a word such as "Total" is.
 */
public record WithoutTotals(TextFiles files, boolean small) implements TextFiles {
  private static final long SMALL_BYTES = 1 << 18;

  public static TextFiles of(TextFiles files, FileSet fileSet) {
    return new WithoutTotals(files, fileSet.bytes() <= SMALL_BYTES);
  }

  @Override
  public List<String> header() {
    return files.header();
  }

  @Override
  public boolean canDivide(DataFile file) throws IOException {
    return files.canDivide(file);
  }

  @Override
  public RowCursor open(FileRange split) {
    return split.end() < split.file().bytes() ? files.open(split) : new LastSplit(split);
  }

  private final class LastSplit implements RowCursor {
    private final FileRange split;
    private final RowCursor rows;
    private TotalsSearch search;
    private long row = -1;
    private String totals;

    LastSplit(FileRange split) {
      this.split = split;
      rows = files.open(split);
    }

    @Override
    public boolean next() {
      if (!rows.next()) {
        return false;
      }
      row++;
      if (small || startsWithLabel()) {
        search = search != null ? search : new TotalsSearch(files.open(split), header().size());
        int closing = search.closingRows(row);
        if (closing > 0) {
          totals = rows.place() + (closing > 1 ? ", with all that is below it," : "");
        }
      }
      return totals == null;
    }

    private boolean startsWithLabel() {
      for (int i = 0; i < header().size(); i++) {
        String cell = rows.cellOrEmpty(i);
        if (!cell.isEmpty()) {
          return ColumnTotals.isLabel(cell);
        }
      }
      return false;
    }

    @Override
    public Optional<String> totals() {
      return Optional.ofNullable(totals);
    }

    @Override
    public boolean has(int position) {
      return rows.has(position);
    }

    @Override
    public String cell(int position) {
      return rows.cell(position);
    }

    @Override
    public double plainNumber(int position, char decimalMark) {
      return rows.plainNumber(position, decimalMark);
    }

    @Override
    public String place() {
      return rows.place();
    }

    @Override
    public long skipped() {
      return rows.skipped();
    }

    @Override
    public void close() {
      rows.close();
      if (search != null) {
        search.close();
      }
    }
  }
}
