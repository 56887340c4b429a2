package io.tailtrim.source.csv;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;

/**
 * Columns aligned with spaces. Where they keep their places, a cell may be blank or hold several
 * words. Otherwise each run of spaces divides two cells.
 *
 * @param cuts the offsets between columns at which every line has a space; empty if the columns do
 *     not keep their places
 */
record Alignment(List<Integer> cuts) implements Serializable {
  static final Alignment LOOSE = new Alignment(List.of());

  /** The lines are the header and the rows below it. */
  static Alignment of(List<String> lines) {
    BitSet inked = new BitSet();
    for (String line : lines) {
      IntStream.range(0, line.length()).filter(i -> line.charAt(i) != ' ').forEach(inked::set);
    }
    List<Integer> cuts = new ArrayList<>();
    int gap = inked.nextClearBit(Math.max(0, inked.nextSetBit(0)));
    for (int next; (next = inked.nextSetBit(gap)) > 0; gap = inked.nextClearBit(next)) {
      cuts.add((gap + next) / 2);
    }
    Alignment fixed = new Alignment(List.copyOf(cuts));
    // Text without a heading may belong to either neighbour, unless it comes first as row names do.
    boolean headed = !cuts.isEmpty() && fixed.cells(lines.get(0)).lastIndexOf("") < 1;
    return headed
            && partsHeadings(fixed, lines.get(0))
            && lines.stream().noneMatch(line -> line.contains("\""))
        ? fixed
        : LOOSE;
  }

  /** Whether the cuts separate all the headings, as spaces that line up by chance would not. */
  private static boolean partsHeadings(Alignment fixed, String header) {
    return fixed.cells(header).stream().noneMatch(name -> name.contains(" "))
        || (header.strip().contains("  ")
            && fixed.cells(header).stream().noneMatch(name -> name.contains("  ")));
  }

  /** The line's cells, or null if it has text at one of the cuts. */
  List<String> cells(String line) {
    List<String> cells = new ArrayList<>();
    int from = 0;
    for (int cut : cuts) {
      if (cut < line.length() && line.charAt(cut) != ' ') {
        return null;
      }
      cells.add(StringUtils.substring(line, from, cut).strip());
      from = cut;
    }
    cells.add(StringUtils.substring(line, from).strip());
    return cuts.isEmpty() ? null : cells;
  }
}
