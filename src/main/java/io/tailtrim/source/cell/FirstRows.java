package io.tailtrim.source.cell;

import io.tailtrim.source.MissingValues;
import java.util.ArrayList;
import java.util.List;

/**
 * The first rows of a text source, trimmed, on which its columns' types are decided.
 *
 * @param complete whether they are all of its rows
 */
public record FirstRows(List<String[]> rows, boolean complete) {
  public int width() {
    return rows.isEmpty() ? 0 : rows.get(0).length;
  }

  /** The values of a column that are not missing, in the first {@code limit} rows. */
  public List<String> values(int position, MissingValues missing, int limit) {
    List<String> values = new ArrayList<>();
    for (String[] row : rows.subList(0, Math.min(limit, rows.size()))) {
      if (!missing.contains(row[position])) {
        values.add(row[position]);
      }
    }
    return values;
  }
}
