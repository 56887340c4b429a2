package io.tailtrim.source.excel;

import io.tailtrim.source.ValueLabels;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Steps through the rows of a sheet that are not blank, with each cell as a CSV file would have it.
 */
final class SheetRows implements Closeable {
  private static final int MOST_COLUMNS = 16_384;
  private static final int MOST_CHARACTERS = 1_000_000;
  private static final Pattern LIKE_THOUSANDS = Pattern.compile("-?[1-9]\\d{0,2}\\.\\d{3}");

  private final Workbook book;
  private final XmlPart xml;
  private final List<String> cells = new ArrayList<>();
  private final BitSet formulas = new BitSet();
  private final BitSet uncalculated = new BitSet();
  private final BitSet zeros = new BitSet();
  private final Deque<MergedCells.Range> mergedBelow;

  /** By column, the merged cells that began in an earlier row. */
  private final Map<Integer, Merged> mergedAbove = new HashMap<>();

  private int number;

  private record Merged(
      int bottom, String cell, boolean formula, boolean uncalculated, boolean zero) {}

  SheetRows(Workbook book, Workbook.Sheet sheet) throws IOException {
    this.book = book;
    mergedBelow = new ArrayDeque<>(book.merged(sheet));
    xml = book.part(sheet.part());
  }

  boolean next() {
    try {
      while (xml.nextWithin(0)) {
        if (xml.name().equals("row") && readRow()) {
          return true;
        }
      }
      return false;
    } catch (NumberFormatException e) {
      throw book.content().damaged("row " + number + " holds a number that is not valid");
    }
  }

  /** The row's number as Excel shows it, from 1. */
  int number() {
    return number;
  }

  /** The row's cells, up to the last that is not empty. */
  List<String> cells() {
    return cells;
  }

  String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  boolean isFormula(int column) {
    return formulas.get(column);
  }

  /** Whether the cell holds the number 0, however it is shown. */
  boolean isZero(int column) {
    return zeros.get(column);
  }

  /** Whether the cell is a formula whose result was not saved. */
  boolean isUncalculated(int column) {
    return uncalculated.get(column);
  }

  private boolean readRow() {
    number = xml.attribute("r").isEmpty() ? number + 1 : Integer.parseInt(xml.attribute("r"));
    cells.clear();
    formulas.clear();
    zeros.clear();
    uncalculated.clear();
    int column = -1;
    long characters = 0;
    for (int row = xml.depth(); xml.nextWithin(row); ) {
      if (xml.name().equals("c")) {
        int stated = column(xml.attribute("r"), column + 1);
        if (stated <= column || stated >= MOST_COLUMNS || characters > MOST_CHARACTERS) {
          throw book.content()
              .damaged("row " + number + " has cells out of order or out of bounds");
        }
        column = stated;
        String cell = readCell(column);
        characters += cell.length();
        put(column, cell);
      }
    }
    boolean blank = cells.isEmpty() && uncalculated.isEmpty();
    if (!blank) {
      spreadMergedCells();
    }
    return !blank;
  }

  private void put(int column, String cell) {
    while (!cell.isEmpty() && cells.size() <= column) {
      cells.add("");
    }
    if (column < cells.size()) {
      cells.set(column, cell);
    }
  }

  /** A merged cell is stored in its first row, and holds for the others too. */
  private void spreadMergedCells() {
    mergedAbove.values().removeIf(merged -> merged.bottom() < number);
    mergedAbove.forEach(
        (column, merged) -> {
          put(column, merged.cell());
          formulas.set(column, merged.formula());
          uncalculated.set(column, merged.uncalculated());
          zeros.set(column, merged.zero());
        });
    while (!mergedBelow.isEmpty() && mergedBelow.peek().top() <= number) {
      MergedCells.Range range = mergedBelow.remove();
      int column = range.column();
      if (range.top() == number) {
        mergedAbove.put(
            column,
            new Merged(
                range.bottom(),
                cell(column),
                isFormula(column),
                isUncalculated(column),
                isZero(column)));
      }
    }
  }

  /** The column, from 0, that the letters of a reference such as AB12 name. */
  static int column(String reference, int otherwise) {
    int column = 0;
    for (int i = 0; i < Math.min(4, reference.length()) && reference.charAt(i) >= 'A'; i++) {
      column = 26 * column + Character.toUpperCase(reference.charAt(i)) - 'A' + 1;
    }
    return column == 0 ? otherwise : column - 1;
  }

  private String readCell(int column) {
    String type = xml.attribute("t");
    String style = xml.attribute("s");
    String value = null;
    for (int cell = xml.depth(); xml.nextWithin(cell); ) {
      switch (xml.name()) {
        case "v" -> value = xml.text().strip();
        case "is" -> value = xml.richText();
        case "f" -> formulas.set(column);
        default -> {}
      }
    }
    if (value == null || value.isEmpty()) {
      uncalculated.set(column, formulas.get(column) && (value == null || !type.equals("str")));
      return "";
    }
    zeros.set(column, value.equals("0") && (type.isEmpty() || type.equals("n")));
    return switch (type) {
      case "s" -> book.string(Integer.parseInt(value));
      case "b" -> value.equals("1") || value.equals("true") ? "true" : "false";
      case "e" -> "";
      case "", "n" ->
          shown(Double.parseDouble(value), style.isEmpty() ? 0 : Integer.parseInt(style));
      default -> value;
    };
  }

  private String shown(double value, int style) {
    if (book.dates().isDate(style, value)) {
      return book.dates().date(style, value);
    }
    String text = value == Math.rint(value) ? ValueLabels.code(value) : String.valueOf(value);
    // Beside a text cell such as 1,5, the number 1.234 could be read as 1234, but 1.2340 cannot.
    return LIKE_THOUSANDS.matcher(text).matches() ? text + "0" : text;
  }

  @Override
  public void close() throws IOException {
    xml.close();
  }
}
