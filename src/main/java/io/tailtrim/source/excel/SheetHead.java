package io.tailtrim.source.excel;

import io.tailtrim.sample.LabelOrder;
import io.tailtrim.source.MissingValues;
import io.tailtrim.source.text.TableTop;
import io.tailtrim.source.text.TwoRowHeader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * What the first rows of a sheet show.
 *
 * @param headerRow the number, from 1, of the header's first row
 * @param lastHeaderRow the same, unless the header has two rows
 * @param names empty for an empty sheet
 * @param labelRows how many rows under the header hold questions or units
 * @param isTable whether several columns and some numbers stand below the header
 * @param placeholders the columns whose formulas all have a 0 in place of a result
 */
record SheetHead(
    int headerRow,
    int lastHeaderRow,
    List<String> names,
    int labelRows,
    boolean isTable,
    BitSet placeholders) {
  private static final int ROWS = 200;
  private static final int CHARACTERS = 1 << 22;

  /** Without a number of rows to skip, the header is looked for as in a CSV file. */
  static SheetHead of(Workbook book, Workbook.Sheet sheet, Integer skipped, MissingValues missing)
      throws IOException {
    List<List<String>> head = new ArrayList<>();
    List<Integer> numbers = new ArrayList<>();
    BitSet zero = new BitSet();
    BitSet other = new BitSet();
    try (SheetRows rows = new SheetRows(book, sheet)) {
      for (long characters = 0; head.size() < ROWS && characters < CHARACTERS && rows.next(); ) {
        if (skipped == null || rows.number() > skipped) {
          head.add(List.copyOf(rows.cells()));
          numbers.add(rows.number());
          for (int i = 0; i < rows.cells().size(); i++) {
            characters += rows.cell(i).length() + 1;
            if (book.awaitsCalculation() && rows.isFormula(i)) {
              (rows.isZero(i) ? zero : other).set(i);
            }
          }
        }
      }
    }
    if (head.isEmpty()) {
      return new SheetHead(0, 0, List.of(), 0, false, zero);
    }
    zero.andNot(other);
    int position = skipped == null ? TwoRowHeader.start(head, missing) : 0;
    Optional<TwoRowHeader> twoRows = TwoRowHeader.startingAt(head, position, missing);
    int last = twoRows.isPresent() ? position + 1 : position;
    List<String> names = twoRows.map(TwoRowHeader::names).orElse(head.get(position));
    int labelRows = TableTop.labelRows(head.subList(last + 1, head.size()), missing);
    boolean isTable =
        names.stream().filter(name -> !name.isEmpty()).count() > 1
            && head.stream().skip(last + 1L).flatMap(List::stream).anyMatch(LabelOrder::isNumber);
    return new SheetHead(numbers.get(position), numbers.get(last), names, labelRows, isTable, zero);
  }
}
