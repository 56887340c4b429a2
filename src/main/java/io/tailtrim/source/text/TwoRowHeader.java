package io.tailtrim.source.text;

import io.tailtrim.source.MissingValues;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A header in which the upper row names some columns and heads groups of others, whose own names
 * are in the lower row. A group's heading is followed by empty cells, or repeated.
 */
public record TwoRowHeader(List<String> upper, List<String> lower) {
  /**
   * The header's first row: the fullest row of words, or the one above if that adds to its names.
   */
  public static int start(List<List<String>> rows, MissingValues missing) {
    int fullest = TableTop.header(rows);
    boolean lowerRow =
        fullest > 0
            && startingAt(rows, fullest - 1, missing)
                .filter(header -> !header.names().equals(header.padded(header.lower)))
                .isPresent();
    return lowerRow ? fullest - 1 : fullest;
  }

  /** The header whose upper row is at a position, if the row below it is part of it. */
  public static Optional<TwoRowHeader> startingAt(
      List<List<String>> rows, int position, MissingValues missing) {
    if (position + 1 >= rows.size()) {
      return Optional.empty();
    }
    TwoRowHeader header = new TwoRowHeader(rows.get(position), rows.get(position + 1));
    boolean plausible =
        TableTop.filled(header.upper) > 1
            && !header.upper.get(0).startsWith("#")
            && TableTop.numbers(header.upper) == 0
            && IntStream.range(0, header.width()).anyMatch(header::isGrouped)
            && TableTop.labelRows(rows.subList(position + 1, rows.size()), missing) > 0;
    return plausible ? Optional.of(header) : Optional.empty();
  }

  /** A name that the lower row repeats follows its group's heading, as in Before_mean. */
  public List<String> names() {
    return IntStream.range(0, width()).mapToObj(this::name).toList();
  }

  private String name(int column) {
    String above = cell(upper, column);
    String below = cell(lower, column);
    if (below.isEmpty()) {
      return above;
    } else if (!isGrouped(column)) {
      // A column with two names takes the one in the fuller row, since the other may be a unit.
      return above.isEmpty() || TableTop.filled(lower) > TableTop.filled(upper) ? below : above;
    }
    return Collections.frequency(lower, below) > 1 && !heading(column).isEmpty()
        ? heading(column) + "_" + below
        : below;
  }

  private boolean isGrouped(int column) {
    return continuesGroup(column) || continuesGroup(column + 1);
  }

  private boolean continuesGroup(int column) {
    return column > 0
        && !cell(lower, column).isEmpty()
        && !cell(lower, column - 1).isEmpty()
        && heading(column).equals(heading(column - 1));
  }

  private String heading(int column) {
    int start = column;
    while (start > 0 && cell(upper, start).isEmpty()) {
      start--;
    }
    return cell(upper, start);
  }

  private int width() {
    return Math.max(upper.size(), lower.size());
  }

  private List<String> padded(List<String> row) {
    return IntStream.range(0, width()).mapToObj(column -> cell(row, column)).toList();
  }

  private static String cell(List<String> row, int column) {
    return column < row.size() ? row.get(column) : "";
  }
}
