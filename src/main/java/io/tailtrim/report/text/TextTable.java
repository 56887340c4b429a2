package io.tailtrim.report.text;

import io.tailtrim.report.TerminalText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Aligned columns for a terminal. Cells are made safe, and a column of numbers is set right. */
public final class TextTable {
  private static final Pattern NUMBER =
      Pattern.compile("|-|[<>]? ?[-+]?[\\d,.]+([eE][-+]?\\d+)?%?");

  private final List<List<String>> rows = new ArrayList<>();
  private final int columns;

  public TextTable(String... headers) {
    columns = headers.length;
    add(headers);
  }

  /** Adds a row. Cells that are null, or left off the end, are blank. */
  public void add(String... cells) {
    if (cells.length > columns) {
      throw new IllegalArgumentException(cells.length + " cells for " + columns + " columns");
    }
    rows.add(
        Arrays.stream(Arrays.copyOf(cells, columns))
            .map(cell -> cell == null ? "" : TerminalText.safe(cell))
            .toList());
  }

  boolean fits() {
    return toString().lines().allMatch(line -> TerminalText.width(line) <= TerminalText.WIDTH);
  }

  /**
   * Leaves out the columns with these headers, one after another, until the table fits a terminal.
   */
  TextTable fitted(String... dispensable) {
    TextTable table = this;
    for (String header : dispensable) {
      table = table.fits() ? table : table.without(table.rows.get(0).lastIndexOf(header));
    }
    return table;
  }

  private TextTable without(int column) {
    Function<List<String>, String[]> others =
        row ->
            IntStream.range(0, columns)
                .filter(i -> i != column)
                .mapToObj(row::get)
                .toArray(String[]::new);
    TextTable table = new TextTable(others.apply(rows.get(0)));
    rows.stream().skip(1).map(others).forEach(table::add);
    return table;
  }

  /** The header and the rows, each with its line end. */
  @Override
  public String toString() {
    List<StringBuilder> lines = rows.stream().map(row -> new StringBuilder()).toList();
    for (int column = 0; column < columns; column++) {
      List<String> cells = column(column);
      int width = cells.stream().mapToInt(TerminalText::width).max().orElseThrow();
      boolean numeric = cells.stream().skip(1).allMatch(NUMBER.asMatchPredicate());
      for (int row = 0; row < cells.size(); row++) {
        String cell = cells.get(row);
        String padding = " ".repeat(width - TerminalText.width(cell));
        lines
            .get(row)
            .append(numeric ? padding + cell : cell + padding)
            .append(width == 0 ? "" : "  ");
      }
    }
    return lines.stream()
        .map(line -> line.toString().stripTrailing() + "\n")
        .collect(Collectors.joining());
  }

  private List<String> column(int index) {
    return rows.stream().map(row -> row.get(index)).toList();
  }
}
