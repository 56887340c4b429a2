package io.tailtrim.source.excel;

import io.tailtrim.source.file.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the merged cells of a sheet, which are listed after its last row. */
final class MergedCells {
  private static final String ELEMENT = "mergeCell";
  private static final Pattern REFERENCE =
      Pattern.compile("([A-Za-z]{1,3})(\\d{1,7}):[A-Za-z]{1,3}(\\d{1,7})");

  /** The first column of a merged cell, and its first and last row. */
  record Range(int column, int top, int bottom) {}

  private MergedCells() {}

  /** The merged cells that span several rows, from top to bottom. */
  static List<Range> of(Workbook book, Workbook.Sheet sheet) throws IOException {
    List<Range> ranges = new ArrayList<>();
    if (mayHaveAny(book, sheet)) {
      try (XmlPart xml = book.part(sheet.part())) {
        while (xml.nextWithin(0)) {
          if (xml.name().equals(ELEMENT)) {
            Matcher corners = REFERENCE.matcher(book.keep(xml.attribute("ref")));
            if (corners.matches() && !corners.group(2).equals(corners.group(3))) {
              ranges.add(
                  new Range(
                      SheetRows.column(corners.group(1), 0),
                      Integer.parseInt(corners.group(2)),
                      Integer.parseInt(corners.group(3))));
            }
          }
        }
      }
    }
    ranges.sort(Comparator.comparingInt(Range::top));
    return ranges;
  }

  /** Most sheets have none, and searching their bytes is far quicker than parsing them. */
  private static boolean mayHaveAny(Workbook book, Workbook.Sheet sheet) {
    try (InputStream in = book.bytes(sheet.part())) {
      byte[] buffer = new byte[1 << 16];
      int matched = 0;
      for (int count; (count = in.read(buffer)) >= 0; ) {
        for (int i = 0; i < count; i++) {
          if (buffer[i] == ELEMENT.charAt(matched)) {
            if (++matched == ELEMENT.length()) {
              return true;
            }
          } else if (buffer[i] != 0) { // UTF-16 has a zero beside each letter.
            matched = 0;
          }
        }
      }
      return false;
    } catch (IOException e) {
      throw Storage.damaged(book.content().file(), e);
    }
  }
}
