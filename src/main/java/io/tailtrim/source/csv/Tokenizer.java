package io.tailtrim.source.csv;

import static io.tailtrim.source.text.SplitText.MAX_RECORD_CHARACTERS;

import io.tailtrim.source.csv.CsvRecord.Flaw;
import io.tailtrim.source.file.Encodings;
import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Divides text into records of trimmed fields, with any line end.
 *
 * <p>Spark's parser is not used because it repairs what must be reported: it lets an unclosed
 * quotation mark swallow the rows below, and pads short rows once columns are pruned.
 */
final class Tokenizer {
  private final BufferedReader in;
  private final CsvSyntax syntax;
  private String line;
  private int at;
  private long lines;
  private int length;
  private int width;
  private Flaw flaw;
  private boolean firstQuoted;

  /** The characters fetched since the last line ended. */
  private int fetched;

  Tokenizer(Reader text, CsvSyntax syntax) {
    this.syntax = syntax;
    in =
        new BufferedReader(
            new FilterReader(text) {
              @Override
              public int read(char[] buffer, int from, int length) throws IOException {
                // A file without line ends must not fill the memory.
                int count =
                    fetched > 2 * MAX_RECORD_CHARACTERS ? -1 : super.read(buffer, from, length);
                fetched += count;
                return count;
              }
            });
  }

  /** Skips so many lines from the start, whatever they hold. */
  void skipLines(int count) throws IOException {
    boolean more = true;
    while (lines < count && more) {
      more = nextLine();
    }
  }

  /** The next record that is not blank; null at the end. */
  CsvRecord next() throws IOException {
    while (nextLine()) {
      long first = lines;
      length = line.length();
      flaw = null;
      firstQuoted = false;
      List<String> cells = cells();
      width = cells.size();
      flaw = length > MAX_RECORD_CHARACTERS ? Flaw.TOO_LONG : flaw;
      if (flaw != null || !isBlank(cells)) {
        return new CsvRecord(first - 1, cells, flaw, firstQuoted, lines > first);
      }
    }
    return null;
  }

  private List<String> cells() throws IOException {
    line = line.isEmpty() || line.charAt(0) != Encodings.BYTE_ORDER_MARK ? line : line.substring(1);
    if (syntax.alignment() != null) {
      line = line.stripTrailing();
      List<String> placed = syntax.alignment().cells(line);
      if (placed != null) {
        return placed;
      }
    } else if (line.indexOf(syntax.quote()) < 0) {
      return new UnquotedCells(line, syntax.delimiter(), width);
    }
    List<String> cells = new ArrayList<>(width);
    do {
      cells.add(field(cells.isEmpty()));
    } while (at++ < line.length());
    return cells;
  }

  private static boolean isBlank(List<String> cells) {
    return cells.get(0).isEmpty() && Collections.frequency(cells, "") == cells.size();
  }

  private boolean nextLine() throws IOException {
    fetched = 0;
    at = 0;
    line = in.readLine();
    lines++;
    return line != null;
  }

  /** Leaves the position on the delimiter, or at the end of the line. */
  private String field(boolean first) throws IOException {
    for (; at < line.length(); at++) {
      char c = line.charAt(at);
      if (c == syntax.quote()) {
        firstQuoted |= first;
        return quoted();
      } else if (c != ' ' || (syntax.delimiter() == ' ' && syntax.alignment() == null)) {
        break;
      }
    }
    return plain();
  }

  private String plain() {
    int from = at;
    int end = line.indexOf(syntax.delimiter(), from);
    at = end < 0 ? line.length() : end;
    return trimmed(line, from, at);
  }

  private String quoted() throws IOException {
    StringBuilder text = new StringBuilder();
    for (at++; ; ) {
      if (at == line.length()) {
        if (length > MAX_RECORD_CHARACTERS || !nextLine()) {
          flaw = flaw != null ? flaw : Flaw.UNCLOSED_QUOTE;
          line = "";
          return text.toString();
        }
        length += 1 + line.length();
        text.append('\n');
        continue;
      }
      char c = line.charAt(at++);
      boolean escapes = c == syntax.quote() || (c == '\\' && syntax.backslash());
      if (escapes
          && at < line.length()
          && (line.charAt(at) == c || line.charAt(at) == syntax.quote())) {
        c = line.charAt(at++);
      } else if (c == syntax.quote()) {
        flaw = plain().isEmpty() || flaw != null ? flaw : Flaw.TEXT_AFTER_QUOTE;
        return trimmed(text.toString(), 0, text.length());
      }
      text.append(c);
    }
  }

  static String trimmed(String text, int from, int to) {
    while (from < to && isSpace(text.charAt(from))) {
      from++;
    }
    while (from < to && isSpace(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  /** A zero is left in place: it marks a damaged file, not padding. */
  private static boolean isSpace(char c) {
    return c <= ' '
        ? c != 0
        : c >= 0xA0 && (Character.isSpaceChar(c) || c == Encodings.BYTE_ORDER_MARK);
  }
}
