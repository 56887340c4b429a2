package io.tailtrim.source.excel;

import io.tailtrim.UsageException;
import io.tailtrim.result.Listing;
import io.tailtrim.source.MissingValues;
import io.tailtrim.source.SourceFailures;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Finds the sheet to read. */
final class SheetChoice {
  /** Searching a sheet means reading its first rows, so with more sheets the user must choose. */
  private static final int MOST_SEARCHED = 100;

  private SheetChoice() {}

  /** Finds a sheet by its name in any letter case, or else by its number from 1. */
  static Workbook.Sheet named(Workbook book, String name) {
    List<Workbook.Sheet> sheets = book.sheets();
    for (Workbook.Sheet sheet : sheets) {
      if (sheet.name().strip().equalsIgnoreCase(name.strip())) {
        return sheet;
      }
    }
    if (name.matches("[1-9]\\d{0,5}") && Integer.parseInt(name) <= sheets.size()) {
      return sheets.get(Integer.parseInt(name) - 1);
    }
    throw new UsageException(
        "%s has no sheet %s. Give --sheet one of %s."
            .formatted(book.content().file().name(), SourceFailures.quote(name), names(sheets)));
  }

  /** The only visible sheet, or the only one that holds a table. */
  static Workbook.Sheet evident(Workbook book, Integer skipped) throws IOException {
    List<Workbook.Sheet> visible = book.sheets().stream().filter(sheet -> !sheet.hidden()).toList();
    if (visible.isEmpty()) {
      throw book.content().damaged("it shows no sheet of cells");
    } else if (visible.size() == 1) {
      return visible.get(0);
    }
    List<Workbook.Sheet> tables = new ArrayList<>();
    for (Workbook.Sheet sheet : visible) {
      if (visible.size() > MOST_SEARCHED
          || SheetHead.of(book, sheet, skipped, new MissingValues(List.of())).isTable()) {
        tables.add(sheet);
      }
    }
    if (tables.size() != 1) {
      throw new UsageException(
          "%s has the sheets %s. Say which to read with --sheet."
              .formatted(book.content().file().name(), names(visible)));
    }
    return tables.get(0);
  }

  private static String names(List<Workbook.Sheet> sheets) {
    return Listing.quoted(sheets.stream().map(Workbook.Sheet::name).toList());
  }
}
