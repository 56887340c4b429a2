package io.tailtrim.source.text;

import io.tailtrim.source.MissingValues;
import io.tailtrim.source.cell.NumberStyle;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;

/** Tells titles, header and labels apart among a table's first rows, none of which is blank. */
public final class TableTop {
  private static final int MOST_LABEL_ROWS = 5;
  private static final MissingValues USUAL = new MissingValues(List.of());

  private TableTop() {}

  /**
   * The header is the fullest line of words above the first row of data. Titles, export details and
   * group headings have fewer cells, and a line of units comes later.
   */
  public static int header(List<List<String>> rows) {
    int[] fills = rows.stream().mapToInt(TableTop::filled).sorted().toArray();
    int usualFill = fills[fills.length * 3 / 4];
    int width = width(rows);
    int firstWide = -1;
    int fullest = -1;
    for (int i = 0; i < rows.size(); i++) {
      List<String> row = rows.get(i);
      if (2 * filled(row) <= usualFill || (row.get(0).startsWith("#") && row.size() != width)) {
        continue;
      }
      firstWide = firstWide < 0 ? i : firstWide;
      int most = fullest < 0 ? -1 : filled(rows.get(fullest));
      if (numbers(row) == 0
          && row.stream().noneMatch(cell -> !cell.isEmpty() && USUAL.contains(cell))) {
        fullest = filled(row) > most ? i : fullest;
      } else if (filled(row) >= usualFill || most >= usualFill - 1) {
        return fullest >= 0 ? fullest : firstWide;
      }
    }
    return Math.max(0, firstWide);
  }

  /** How many of the rows under a header hold questions, units or dashes in place of data. */
  public static int labelRows(List<List<String>> rows, MissingValues missing) {
    List<List<String>> data = rows.stream().filter(row -> numbers(row) > 0).toList();
    return (int)
        rows.stream()
            .limit(MOST_LABEL_ROWS)
            .takeWhile(row -> numbers(row) == 0 && holdsLabels(row, data, missing))
            .count();
  }

  /**
   * Whether a row of words holds labels, and is not data with a stray word. None of its cells may
   * recur further down. One must stand above numbers, and a second above numbers or a category.
   */
  private static boolean holdsLabels(
      List<String> row, List<List<String>> data, MissingValues missing) {
    int aboveNumbers = 0;
    int aboveLevels = 0;
    for (int i = 0; i < row.size(); i++) {
      int column = i;
      List<String> below =
          data.stream()
              .map(line -> column < line.size() ? line.get(column) : "")
              .filter(cell -> !missing.contains(cell))
              .toList();
      if (below.contains(row.get(i))) {
        return false;
      } else if (!below.isEmpty() && !missing.contains(row.get(i))) {
        if (2 * numbers(below) > below.size()) {
          aboveNumbers++;
        } else if (4 * new HashSet<>(below).size() <= below.size()) {
          aboveLevels++;
        }
      }
    }
    return aboveNumbers > 0 && aboveNumbers + aboveLevels > 1;
  }

  /** The commonest length of the rows with several cells, the larger on a tie, or 1 if none has. */
  public static int width(List<List<String>> rows) {
    List<Integer> sizes = rows.stream().map(List::size).filter(size -> size > 1).toList();
    return sizes.stream()
        .distinct()
        .max(
            Comparator.comparing((Integer size) -> Collections.frequency(sizes, size))
                .thenComparing(size -> size))
        .orElse(1);
  }

  public static int filled(List<String> cells) {
    return cells.size() - Collections.frequency(cells, "");
  }

  public static int numbers(List<String> cells) {
    return (int)
        cells.stream()
            .map(NumberStyle::withoutPercent)
            .filter(NumberStyle::isNumberInSomeStyle)
            .count();
  }
}
