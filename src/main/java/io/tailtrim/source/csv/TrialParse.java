package io.tailtrim.source.csv;

import io.tailtrim.source.text.TableTop;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;

/** The first records of a text under one candidate syntax. */
record TrialParse(CsvSyntax syntax, List<CsvRecord> lines) {
  private static final int RECORDS = 200;

  /** The text's last record is left out unless the text is the whole file, as it may be cut. */
  static TrialParse of(String text, boolean whole, int skipLines, CsvSyntax syntax)
      throws IOException {
    Tokenizer records = new Tokenizer(new StringReader(text), syntax);
    records.skipLines(skipLines);
    List<CsvRecord> lines = new ArrayList<>();
    for (CsvRecord line; lines.size() < RECORDS && (line = records.next()) != null; ) {
      lines.add(line);
    }
    return new TrialParse(
        syntax, whole || lines.size() < 2 ? lines : lines.subList(0, lines.size() - 1));
  }

  List<List<String>> cells() {
    return lines.stream().map(CsvRecord::cells).toList();
  }

  int width() {
    return TableTop.width(cells());
  }

  boolean isRagged() {
    return lines.stream().map(CsvRecord::size).distinct().count() > 1;
  }

  /**
   * How well the syntax fits: the share of records that have the common width, plus the share of
   * their cells that are numbers. The second term tells a delimiter from a decimal comma.
   */
  double fit() {
    int width = width();
    double score = 0;
    for (CsvRecord line : lines) {
      if (width > 1 && line.flaw() == null && line.size() == width) {
        score += 1 + (double) line.numbers() / width;
      }
    }
    return score / Math.max(1, lines.size());
  }
}
