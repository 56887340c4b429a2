package io.tailtrim.input.source;

import io.tailtrim.input.MissingValues;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Works out a CSV file's layout from its first lines. */
final class LayoutGuess {
  static final int HEAD_BYTES = 1 << 20;

  /** In the order of preference on a tie: a comma is the likeliest to be there by accident. */
  private static final String DELIMITERS = "\t;|,";

  private static final Pattern SEP_LINE = Pattern.compile("(?i)\"?sep=(.)\"?[ \\t,;]*\\R");
  private static final MissingValues MISSING = new MissingValues(List.of());

  private LayoutGuess() {}

  /** The text is the head of a file, or the whole of it. */
  static Layout of(String text, boolean whole, CsvOptions given) {
    Matcher sepLine = SEP_LINE.matcher(text);
    boolean declared = sepLine.lookingAt();
    String delimiters =
        given.delimiter() != null
            ? given.delimiter().toString()
            : declared ? sepLine.group(1) : DELIMITERS;
    int skipped = given.skipLines() != null ? given.skipLines() : declared ? 1 : 0;

    Grid grid = bestGrid(text, whole, skipped, delimiters, given);
    if (grid.lines().isEmpty()) {
      return new Layout(grid.syntax(), skipped, false, 0, false);
    }
    int position = given.skipLines() != null ? 0 : headerPosition(grid);
    Grid.Line header = grid.lines().get(position);
    List<Grid.Line> rows = grid.lines().subList(position + 1, grid.lines().size());
    int trailing = trailingFields(header, rows);
    return new Layout(
        grid.syntax(),
        position == 0 ? skipped : header.linesBefore(),
        given.rowNames() != null ? given.rowNames() : trailing == 0 && hasRowNames(header, rows),
        Boolean.TRUE.equals(given.rowNames()) ? 0 : trailing,
        given.multiLine() != null
            ? given.multiLine()
            : rows.stream().anyMatch(Grid.Line::spansLines));
  }

  private static Grid bestGrid(
      String text, boolean whole, int skipped, String delimiters, CsvOptions given) {
    List<Boolean> escapes =
        given.backslash() != null
            ? List.of(given.backslash())
            : text.contains("\\\"") ? List.of(false, true) : List.of(false);
    Grid best = null;
    double bestFit = -1;
    for (int i = 0; i < delimiters.length(); i++) {
      char delimiter = delimiters.charAt(i);
      if (text.indexOf(delimiter) < 0 && i < delimiters.length() - 1) {
        continue;
      }
      for (boolean backslash : escapes) {
        Grid grid = Grid.of(text, whole, skipped, new Syntax(delimiter, given.quote(), backslash));
        double fit = grid.fit();
        if (fit > bestFit) {
          best = grid;
          bestFit = fit;
        }
      }
    }
    return best;
  }

  /**
   * The header is the fullest line of words above the first row of data. Titles, export details and
   * group headings have fewer cells, and a line of units comes later.
   */
  private static int headerPosition(Grid grid) {
    List<Grid.Line> lines = grid.lines();
    int[] fills = lines.stream().mapToInt(Grid.Line::filled).sorted().toArray();
    int usualFill = fills[fills.length * 3 / 4];
    int firstWide = -1;
    int fullest = -1;
    for (int i = 0; i < lines.size(); i++) {
      Grid.Line line = lines.get(i);
      if (2 * line.filled() <= usualFill
          || (line.cells().get(0).startsWith("#") && line.size() != grid.width())) {
        continue;
      }
      firstWide = firstWide < 0 ? i : firstWide;
      if (line.numbers() == 0
          && line.cells().stream().noneMatch(cell -> !cell.isEmpty() && MISSING.contains(cell))) {
        fullest = fullest < 0 || line.filled() > lines.get(fullest).filled() ? i : fullest;
      } else if (line.filled() >= usualFill
          || (fullest >= 0 && lines.get(fullest).filled() >= usualFill - 1)) {
        return fullest >= 0 ? fullest : firstWide;
      }
    }
    return Math.max(0, firstWide);
  }

  /** Some programs end every row with the delimiter but not the header, or the other way round. */
  private static int trailingFields(Grid.Line header, List<Grid.Line> rows) {
    if (rows.isEmpty() || rows.stream().anyMatch(row -> row.size() != rows.get(0).size())) {
      return 0;
    }
    int extra = rows.get(0).size() - header.size();
    List<Grid.Line> longer = extra > 0 ? rows : List.of(header);
    boolean empty =
        longer.stream()
            .flatMap(
                line -> line.cells().subList(line.size() - Math.abs(extra), line.size()).stream())
            .allMatch(String::isEmpty);
    return empty ? extra : 0;
  }

  /**
   * R's write.table quotes distinct row names and gives them no heading. Unquoted ones cannot be
   * told from a header that has lost a name, where a guess would shift every column.
   */
  private static boolean hasRowNames(Grid.Line header, List<Grid.Line> rows) {
    return !rows.isEmpty()
        && header.firstQuoted()
        && rows.stream().allMatch(row -> row.size() == header.size() + 1 && row.firstQuoted())
        && rows.stream().map(row -> row.cells().get(0)).distinct().count() == rows.size();
  }
}
