package io.tailtrim.source.csv;

import io.tailtrim.DataException;
import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.file.Storage;
import io.tailtrim.source.text.FileRange;
import io.tailtrim.source.text.HeaderMatch;
import io.tailtrim.source.text.RowCursor;
import io.tailtrim.source.text.SplitText;
import io.tailtrim.source.text.TableTop;
import io.tailtrim.source.text.TwoRowHeader;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.StringUtils;

/** The checked rows of one split of a CSV file, with cells in the order of the source's header. */
final class CsvRows implements RowCursor {
  private final Dialect dialect;
  private final FileRange split;
  private final HeaderMatch columns;
  private SplitText text;
  private Tokenizer records;
  private CsvRecord row;
  private List<String> headings;
  private int width;
  private final List<List<String>> repeats;
  private int labelsLeft;
  private long skipped;

  CsvRows(CsvFiles source, FileRange split) {
    this.dialect = source.dialect();
    this.split = split;
    repeats = new ArrayList<>(dialect.repeats());
    labelsLeft = split.start() == 0 ? dialect.labelRows() : 0;
    try {
      start(source, FileRange.whole(split.file()));
      List<String> names = row == null ? List.of() : dialect.names(headings);
      width = names.size();
      // Under headings that are all numbers, a row that equals them may well be data.
      if (row != null && row.numbers() < TableTop.filled(row.cells())) {
        repeats.add(row.cells());
      }
      columns = new HeaderMatch(source.header(), names, split.file());
      if (!split.isWhole()) {
        close();
        start(source, split);
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Opens a part of the file, and reads the header if the part begins with it. */
  private void start(CsvFiles source, FileRange part) {
    try {
      text = new SplitText(source.storage(), source.encoding(), part, this::isRow);
      records = new Tokenizer(text.reader(), dialect.syntax());
      if (part.start() == 0) {
        records.skipLines(dialect.skipLines());
        if (nextRecord()) {
          headings = dialect.twoRows() ? withLowerRow(List.copyOf(row.cells())) : row.cells();
        }
      }
    } catch (IOException e) {
      throw Storage.damaged(split.file(), e);
    }
  }

  private List<String> withLowerRow(List<String> upper) {
    if (!nextRecord() || row.numbers() > 0) {
      throw new DataException(
          split.file().name()
              + " does not have a header of two rows, as the first file does. Give the files the same header, or choose among them with a glob.");
    }
    repeats.add(upper);
    return new TwoRowHeader(upper, row.cells()).names();
  }

  private boolean isRow(String line) throws IOException {
    // An odd number of quotation marks is how the last line of a quoted field looks.
    CsvRecord record =
        StringUtils.countMatches(line, dialect.syntax().quote()) % 2 == 0
            ? new Tokenizer(new StringReader(line), dialect.syntax()).next()
            : null;
    return record != null && record.flaw() == null && record.size() == width;
  }

  List<String> names() {
    return columns.names();
  }

  @Override
  public boolean next() {
    while (nextRecord() && (holdsLabels() || repeats.contains(row.cells()))) {
      skipped++;
    }
    if (row != null && row.size() != width) {
      throw new DataException(
          "%s has %d %s where the header has %d: %s. Correct the line, or give --delimiter or --skip-lines if the header was misjudged%s."
              .formatted(
                  place(),
                  row.size(),
                  row.size() == 1 ? "field" : "fields",
                  width,
                  excerpt(),
                  row.size() == width + 1
                      ? ", or --read-option rowNames=true if every row starts with a row name"
                      : ""));
    }
    return row != null;
  }

  private boolean holdsLabels() {
    boolean labels = labelsLeft > 0 && (dialect.labelsGiven() || row.numbers() == 0);
    labelsLeft = labels ? labelsLeft - 1 : 0;
    return labels;
  }

  @Override
  public long skipped() {
    return skipped;
  }

  private boolean nextRecord() {
    try {
      row = records.next();
    } catch (IOException e) {
      throw Storage.damaged(split.file(), e);
    }
    if (row == null || row.flaw() == null) {
      return row != null;
    }
    String problem =
        switch (row.flaw()) {
          case TOO_LONG ->
              "is longer than the limit of 1,000,000 characters. Look for an unclosed quotation mark, or leave the long column out of the file.";
          case TEXT_AFTER_QUOTE ->
              "has text after a closing quotation mark: %s. Correct it, or give --read-option escape=backslash or --read-option quote=none."
                  .formatted(excerpt());
          case UNCLOSED_QUOTE ->
              "opens a quotation mark that is not closed: %s. Correct it, or give --read-option %s."
                  .formatted(
                      excerpt(),
                      split.isWhole() ? "quote=none" : "multiLine=true if fields hold line breaks");
        };
    throw new DataException(place() + " " + problem);
  }

  private String excerpt() {
    return SourceFailures.quote(
        String.join(String.valueOf(dialect.syntax().delimiter()), row.cells()));
  }

  @Override
  public String cell(int position) {
    return columns.cell(position, row.cells());
  }

  @Override
  public double plainNumber(int position, char decimalMark) {
    return row.cells() instanceof UnquotedCells cells && columns.has(position)
        ? cells.number(columns.place(position), decimalMark)
        : Double.NaN;
  }

  @Override
  public boolean has(int position) {
    return columns.has(position);
  }

  @Override
  public String place() {
    return text.place(row.linesBefore() + 1);
  }

  @Override
  public void close() {
    if (text != null) {
      text.close();
    }
  }
}
