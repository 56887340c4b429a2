package io.tailtrim.source.text;

import io.tailtrim.DataException;
import io.tailtrim.source.cell.ColumnTotals;
import io.tailtrim.source.file.DataFile;
import io.tailtrim.source.file.FileSet;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Files of which each loses its last row, if that holds totals. Finding out takes a second reading
 * of the file's last split, which in a large source only a row that starts with a label sets off.
 *
 * @param small whether that reading costs too little to wait for a label
 */
public record WithoutTotals(TextFiles files, boolean small) implements TextFiles {
  private static final long SMALL_BYTES = 1 << 18;
  private static final long NONE = -1;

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

  /** Counted from 0 within the split, or {@link #NONE}. */
  private long rowOfTotals(FileRange split) {
    ColumnTotals totals = new ColumnTotals(header().size());
    List<String> last = null;
    long above = 0;
    try (RowCursor rows = files.open(split)) {
      while (rows.next()) {
        if (last != null) {
          totals.add(last);
          above++;
        }
        last =
            IntStream.range(0, header().size())
                .mapToObj(i -> rows.has(i) ? rows.cell(i) : "")
                .toList();
      }
    } catch (DataException brokenRow) {
      return NONE; // The first reading reports it, when it comes to that row.
    }
    return last != null && totals.areIn(last) ? above : NONE;
  }

  private final class LastSplit implements RowCursor {
    private final FileRange split;
    private final RowCursor rows;
    private boolean searched;
    private long rowOfTotals = NONE;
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
      if (!searched && (small || startsWithLabel())) {
        searched = true;
        rowOfTotals = rowOfTotals(split);
      }
      totals = ++row == rowOfTotals ? rows.place() : null;
      return totals == null;
    }

    private boolean startsWithLabel() {
      for (int i = 0; i < header().size(); i++) {
        String cell = rows.has(i) ? rows.cell(i) : "";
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
    }
  }
}
