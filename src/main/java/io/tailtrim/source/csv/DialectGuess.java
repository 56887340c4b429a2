package io.tailtrim.source.csv;

import io.tailtrim.source.text.TableTop;
import io.tailtrim.source.text.TwoRowHeader;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Works out a CSV file's dialect from its first lines. */
final class DialectGuess {
  /** In the order of preference on a tie: a comma is the likeliest to be there by accident. */
  private static final String DELIMITERS = "\t;|,";

  private static final Pattern SEP_LINE = Pattern.compile("(?i)\"?sep=(.)\"?[ \\t,;]*\\R");

  private DialectGuess() {}

  /** The text is the head of a file, or the whole of it. */
  static Dialect of(String text, boolean whole, CsvOptions given) throws IOException {
    Matcher sepLine = SEP_LINE.matcher(text);
    boolean declared = sepLine.lookingAt();
    String delimiters =
        given.delimiter() != null
            ? given.delimiter().toString()
            : declared ? sepLine.group(1) : DELIMITERS;
    int skipped = given.skipLines() != null ? given.skipLines() : declared ? 1 : 0;

    TrialParse trial = bestTrial(text, whole, skipped, delimiters, given);
    if (trial.lines().isEmpty()) {
      return new Dialect(trial.syntax(), skipped, false, false, 0, false, 0, false, List.of());
    }
    boolean aligned = trial.syntax().alignment() != null;
    int position =
        given.skipLines() != null
            ? 0
            : aligned
                ? alignedHeader(trial)
                : given.labelRows() != null
                    ? TableTop.header(trial.cells())
                    : TwoRowHeader.start(trial.cells(), given.missing());
    int above = (int) trial.lines().get(position).linesBefore();
    if (aligned) {
      List<String> lines = text.lines().skip(above).toList();
      Alignment alignment =
          Alignment.of(whole || lines.size() < 2 ? lines : lines.subList(0, lines.size() - 1));
      trial = TrialParse.of(text, whole, skipped, trial.syntax().aligned(alignment));
    }
    return below(trial, position, position == 0 ? skipped : above, given);
  }

  /** Completes the dialect from the header at this position and the lines below it. */
  private static Dialect below(TrialParse trial, int position, int skipped, CsvOptions given) {
    boolean twoRows =
        given.labelRows() == null
            && trial.syntax().alignment() == null
            && TwoRowHeader.startingAt(trial.cells(), position, given.missing()).isPresent();
    int end = position + (twoRows ? 2 : 1);
    List<CsvRecord> headings = trial.lines().subList(position, end);
    CsvRecord header = Collections.max(headings, Comparator.comparing(CsvRecord::size));
    List<CsvRecord> below = trial.lines().subList(end, trial.lines().size());
    int labelRows =
        given.labelRows() != null
            ? given.labelRows()
            : TableTop.labelRows(below.stream().map(CsvRecord::cells).toList(), given.missing());
    List<List<String>> repeats =
        Stream.concat(trial.lines().stream().limit(position), below.stream().limit(labelRows))
            .filter(line -> line.numbers() == 0 || line.size() != trial.width())
            .map(line -> List.copyOf(line.cells()))
            .toList();
    List<CsvRecord> rows =
        below.stream()
            .skip(labelRows)
            .filter(row -> headings.stream().map(CsvRecord::cells).noneMatch(row.cells()::equals))
            .filter(row -> !repeats.contains(row.cells()))
            .toList();
    int trailing = trailingFields(header, rows);
    return new Dialect(
        trial.syntax(),
        skipped,
        twoRows,
        given.rowNames() != null ? given.rowNames() : trailing == 0 && hasRowNames(header, rows),
        Boolean.TRUE.equals(given.rowNames()) ? 0 : trailing,
        given.multiLine() != null
            ? given.multiLine()
            : rows.stream().anyMatch(CsvRecord::spansLines),
        labelRows,
        given.labelRows() != null,
        repeats);
  }

  private static TrialParse bestTrial(
      String text, boolean whole, int skipped, String delimiters, CsvOptions given)
      throws IOException {
    List<Boolean> escapes =
        given.backslash() != null
            ? List.of(given.backslash())
            : text.contains("\\\"") ? List.of(false, true) : List.of(false);
    TrialParse best = null;
    for (int i = 0; i < delimiters.length(); i++) {
      char delimiter = delimiters.charAt(i);
      for (boolean backslash : escapes) {
        if (text.indexOf(delimiter) >= 0 || i == delimiters.length() - 1) {
          CsvSyntax syntax = new CsvSyntax(delimiter, given.quote(), backslash, null);
          TrialParse trial = TrialParse.of(text, whole, skipped, syntax);
          best = best == null || trial.fit() > best.fit() ? trial : best;
        }
      }
    }
    TrialParse spaced = TrialParse.of(text, whole, skipped, best.syntax().aligned(Alignment.LOOSE));
    boolean possible =
        delimiters.equals(DELIMITERS)
            ? lacksDelimiters(spaced)
            : delimiters.equals(" ") && best.isRagged();
    return given.aligned() || (possible && spaced.fit() > best.fit()) ? spaced : best;
  }

  /** Whether the header has no usual delimiter. In the rows, a comma may be a decimal mark. */
  private static boolean lacksDelimiters(TrialParse spaced) {
    return spaced.lines().stream()
        .takeWhile(line -> line.numbers() == 0)
        .reduce((first, last) -> last)
        .or(() -> spaced.lines().stream().findFirst())
        .filter(line -> StringUtils.containsNone(String.join("", line.cells()), DELIMITERS))
        .isPresent();
  }

  /**
   * Finds the header of aligned columns. Each word of a title is a cell there, so only the number
   * of cells tells a title from the header.
   */
  private static int alignedHeader(TrialParse trial) {
    List<CsvRecord> lines = trial.lines();
    int width = trial.width();
    for (int i = 0; i < lines.size(); i++) {
      CsvRecord line = lines.get(i);
      int lacking = width - line.size();
      if ((lacking == 0 || lacking == 1) && !line.cells().get(0).startsWith("#")) {
        boolean headerFollows =
            i + 1 < lines.size()
                && lines.get(i + 1).numbers() == 0
                && lines.get(i + 1).size() == width;
        if (line.numbers() > 0 && !headerFollows) {
          return Math.max(0, i - 1); // The first row, under a header whose names hold spaces.
        } else if (line.numbers() == 0 && (lacking == 0 || !headerFollows)) {
          return i;
        }
      }
    }
    return 0;
  }

  /** Some programs end every row with the delimiter but not the header, or the other way round. */
  private static int trailingFields(CsvRecord header, List<CsvRecord> rows) {
    if (rows.isEmpty() || rows.stream().anyMatch(row -> row.size() != rows.get(0).size())) {
      return 0;
    }
    int extra = rows.get(0).size() - header.size();
    List<CsvRecord> longer = extra > 0 ? rows : List.of(header);
    boolean empty =
        longer.stream()
            .flatMap(
                line -> line.cells().subList(line.size() - Math.abs(extra), line.size()).stream())
            .allMatch(String::isEmpty);
    return empty ? extra : 0;
  }

  /**
   * R's write.table quotes distinct row names and gives them no heading. Unquoted ones cannot be
   * told from a header that has lost a name, where a guess would shift every column.
   */
  private static boolean hasRowNames(CsvRecord header, List<CsvRecord> rows) {
    return !rows.isEmpty()
        && header.firstQuoted()
        && rows.stream().allMatch(row -> row.size() == header.size() + 1 && row.firstQuoted())
        && rows.stream().map(row -> row.cells().get(0)).distinct().count() == rows.size();
  }
}
