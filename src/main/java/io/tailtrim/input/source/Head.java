package io.tailtrim.input.source;

import io.tailtrim.DataException;
import io.tailtrim.input.MissingValues;
import java.util.ArrayList;
import java.util.List;

/**
 * The first rows of a text source, trimmed, on which its columns' types are decided.
 *
 * @param complete whether they are all of its rows
 */
record Head(List<String[]> rows, boolean complete) {
  static final int FILES = 32;

  private static final int CHARACTERS = 1 << 20;

  static Head of(TextFiles source, FileSet files) {
    List<String[]> head = new ArrayList<>();
    long characters = 0;
    for (DataFile file : files.first(FILES)) {
      try (Cursor rows = source.open(Split.whole(file))) {
        while (rows.next()) {
          String[] cells = new String[source.header().size()];
          for (int i = 0; i < cells.length; i++) {
            cells[i] = rows.has(i) ? rows.cell(i) : "";
            characters += cells[i].length() + 1;
          }
          head.add(cells);
          characters++;
          if (characters > CHARACTERS) {
            return new Head(head, false);
          }
        }
      }
    }
    boolean complete = files.files().size() <= FILES;
    if (head.isEmpty() && complete) {
      throw new DataException(
          files.shown()
              + (source.header().isEmpty() ? " has no rows." : " has a header but no rows."));
    }
    return new Head(head, complete);
  }

  int width() {
    return rows.isEmpty() ? 0 : rows.get(0).length;
  }

  /** The values that a column has in at most so many rows. */
  List<String> values(int position, MissingValues missing, int limit) {
    List<String> values = new ArrayList<>();
    for (String[] row : rows.subList(0, Math.min(limit, rows.size()))) {
      if (!missing.contains(row[position])) {
        values.add(row[position]);
      }
    }
    return values;
  }
}
