package io.tailtrim.source.text;

import io.tailtrim.DataException;
import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.cell.CellComplaint;
import io.tailtrim.source.cell.TextColumn;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a second reading finds wrong: the first broken row, and each column's stray values. */
final class TextFaults implements Serializable {
  private static final int EXAMPLES = 5;

  private record Strays(long count, String firstPlace, List<String> examples)
      implements Serializable {
    Strays merge(Strays later) {
      return new Strays(
          count + later.count,
          firstPlace,
          Stream.concat(examples.stream(), later.examples.stream())
              .distinct()
              .limit(EXAMPLES)
              .toList());
    }
  }

  private final TreeMap<Integer, Strays> byColumn = new TreeMap<>();
  private String brokenRow;

  TextFaults(TaskRows rows, List<TextColumn> columns) {
    try (rows) {
      while (rows.hasNext()) {
        RowCursor row = rows.next();
        for (int i = 0; i < columns.size(); i++) {
          String cell = row.cell(columns.get(i).position());
          if (columns.get(i).read(cell) instanceof TextColumn.Stray) {
            String place = byColumn.containsKey(i) ? null : row.place();
            byColumn.merge(i, new Strays(1, place, List.of(cell)), Strays::merge);
          }
        }
      }
    } catch (DataException e) {
      brokenRow = e.getMessage();
    }
  }

  /** Takes in the faults of the rows that follow. */
  TextFaults merge(TextFaults later) {
    brokenRow = brokenRow != null ? brokenRow : later.brokenRow;
    later.byColumn.forEach((column, strays) -> byColumn.merge(column, strays, Strays::merge));
    return this;
  }

  /** A broken row comes first, since it may be the cause of the stray values. */
  Optional<String> message(List<TextColumn> columns) {
    if (brokenRow != null || byColumn.isEmpty()) {
      return Optional.ofNullable(brokenRow);
    }
    Strays first = byColumn.firstEntry().getValue();
    String shown = quoted(first.examples().stream());
    String strays =
        first.count() == 1
            ? "1 value, " + shown
            : String.format(Locale.ROOT, "%,d values, such as %s", first.count(), shown);
    String others = quoted(byColumn.keySet().stream().skip(1).map(i -> columns.get(i).name()));
    return Optional.of(
        "%s %s has the first.%s"
            .formatted(
                CellComplaint.of(columns.get(byColumn.firstKey()), strays, first.examples().get(0)),
                first.firstPlace(),
                others.isEmpty() ? "" : " Such values are also in " + others + "."));
  }

  private static String quoted(Stream<String> values) {
    return values.map(SourceFailures::quote).collect(Collectors.joining(", "));
  }
}
