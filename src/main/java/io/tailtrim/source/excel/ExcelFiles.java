package io.tailtrim.source.excel;

import io.tailtrim.DataException;
import io.tailtrim.source.MissingValues;
import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.SourceOptions;
import io.tailtrim.source.file.DataFile;
import io.tailtrim.source.file.FileContent;
import io.tailtrim.source.file.SourceLog;
import io.tailtrim.source.file.Storage;
import io.tailtrim.source.text.FileRange;
import io.tailtrim.source.text.HeaderMatch;
import io.tailtrim.source.text.RowCursor;
import io.tailtrim.source.text.TextFiles;
import java.io.IOException;
import java.util.List;

/**
 * One sheet of each of a source's workbooks. A column of a sheet may mix numbers and words, so its
 * cells are typed as those of a CSV file are.
 *
 * @param sheet as the user named it, or null
 * @param skipped the rows above the header, or null to look for it
 */
public record ExcelFiles(
    Storage storage, String sheet, Integer skipped, MissingValues missing, List<String> header)
    implements TextFiles {

  public static ExcelFiles of(Storage storage, DataFile first, SourceOptions options, SourceLog log)
      throws IOException {
    options.refuse("workbooks", "delimiter", "encoding", "decimal", "thousands");
    options.refuseOtherReadOptions("workbooks", List.of("dateFormat", "swappedDates"));
    Integer skipped = options.linesToSkip();
    try (Workbook book = new Workbook(FileContent.of(storage, first))) {
      Workbook.Sheet sheet = choose(book, options.sheet(), skipped);
      SheetHead head = SheetHead.of(book, sheet, skipped, options.missing());
      String name = SourceFailures.quote(sheet.name());
      if (head.names().isEmpty()) {
        throw new DataException(
            "Sheet %s of %s has no rows. Check --sheet and --skip-lines."
                .formatted(name, first.name()));
      }
      log.settle("sheet", sheet.name());
      if (options.sheet() == null && book.sheets().size() > 1) {
        log.note("Sheet " + name + " was read, as the only table shown; --sheet overrides this.");
      }
      if (skipped == null && head.headerRow() > 1) {
        log.settle("skip-lines", String.valueOf(head.headerRow() - 1));
        log.note(
            "Row " + head.headerRow() + " was read as the header; --skip-lines overrides this.");
      }
      if (head.lastHeaderRow() > head.headerRow()) {
        log.note(
            "Rows %d and %d were read as one header; --skip-lines %d reads the second alone."
                .formatted(head.headerRow(), head.lastHeaderRow(), head.lastHeaderRow() - 1));
      }
      List<String> header = new HeaderMatch(List.of(), head.names(), first).names();
      return new ExcelFiles(
          storage, options.sheet(), skipped, options.missing(), List.copyOf(header));
    }
  }

  private static Workbook.Sheet choose(Workbook book, String name, Integer skipped)
      throws IOException {
    return name == null ? SheetChoice.evident(book, skipped) : SheetChoice.named(book, name);
  }

  @Override
  public RowCursor open(FileRange split) {
    try {
      Workbook book = new Workbook(FileContent.of(storage, split.file()));
      try {
        Workbook.Sheet chosen = choose(book, sheet, skipped);
        return new SheetCursor(book, chosen, SheetHead.of(book, chosen, skipped, missing), header);
      } catch (IOException | RuntimeException e) {
        book.close();
        throw e;
      }
    } catch (IOException e) {
      throw Storage.damaged(split.file(), e);
    }
  }

  @Override
  public boolean canDivide(DataFile file) {
    return false;
  }
}
