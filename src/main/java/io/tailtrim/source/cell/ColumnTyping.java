package io.tailtrim.source.cell;

import io.tailtrim.source.LostZeros;
import io.tailtrim.source.MissingValues;
import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.SourceOptions;
import io.tailtrim.source.file.SourceLog;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;

/** Decides the types of text columns from the head of their source. */
public final class ColumnTyping {
  /** More distinct numbers than this are measurements, however many words stand beside them. */
  private static final int MANY_NUMBERS = 20;

  /** A number with a currency, a unit, or an accountant's minus. */
  private static final Pattern DECORATED =
      Pattern.compile("[-+(<>~]?\\p{Sc}? ?-?\\d[\\d.,' ]*+(?:[-)%\\p{Sc}]|\\p{L}{1,3})?");

  private static final Pattern ZERO_PADDED = Pattern.compile("0\\d+");

  private final FirstRows head;
  private final NumberStyles styles;
  private final MissingValues missing;
  private final MissingValues missingLabels;
  private final Dates stated;

  /** Null unless the user said whether a spreadsheet swapped days and months. */
  private final Boolean swapped;

  private final SourceLog log;

  public ColumnTyping(
      FirstRows head, boolean pointByDefault, SourceOptions options, SourceLog log) {
    this.head = head;
    this.styles = new NumberStyles(head, pointByDefault, options);
    this.missing = options.missing().inNumbers();
    this.missingLabels = options.missing();
    this.stated = new Dates(options.readOption("dateFormat"));
    this.swapped = options.flag(SwappedDates.OPTION);
    this.log = log;
  }

  /**
   * How to read a column. A label keeps its dates and percentages as they are written.
   *
   * @param tellingDate searches the whole column for a date that {@link Dates#showsOrder}
   * @param holdsCodes searches a whole column of numbers for a word, or a fraction spelt in two
   *     ways
   */
  public TextColumn column(
      int position,
      String name,
      boolean label,
      Supplier<Optional<String>> tellingDate,
      Predicate<TextColumn> holdsCodes) {
    List<String> cells = head.values(position, missing, Integer.MAX_VALUE);
    if (label || cells.isEmpty()) {
      cells = head.values(position, missingLabels, Integer.MAX_VALUE);
    }
    boolean percent =
        !label && 2 * cells.stream().filter(NumberStyle::isPercentage).count() > cells.size();
    List<String> values =
        percent ? cells.stream().map(NumberStyle::withoutPercent).toList() : cells;
    NumberStyle style = styles.of(values, label);
    Dates dates =
        label ? stated : stated.shownBy(values, head.complete() ? Optional::empty : tellingDate);
    CellType type =
        percent
            ? CellType.PERCENTAGE
            : label ? labelType(position, values, style, dates) : measureType(values, style, dates);
    String column = "column " + SourceFailures.quote(name);
    if (type == CellType.NUMBER || type == CellType.INTEGER || percent) {
      styles.guesses(name, style, values).forEach(log::note);
    } else if (type.isTemporal()) {
      if (swapped == null) {
        SwappedDates.refuse(name, values);
      } else if (swapped && values.stream().anyMatch(SwappedDates::isUnconverted)) {
        dates = dates.swapped();
        log.note(
            "In "
                + column
                + ", day and month were swapped back in the dates that a spreadsheet had converted.");
      }
      dates.assumption(values).ifPresent(how -> log.note("The dates in " + column + " " + how));
    }
    if (percent) {
      log.note("The percentages in " + column + " were read as fractions, so 50% is 0.5.");
    } else if (type == CellType.TIMESTAMP && !values.stream().allMatch(dates::hasOffset)) {
      log.note(
          "In "
              + column
              + ", times without an offset were read as UTC; writing the offset overrides this.");
    }
    double[] codes =
        missing.extra().stream()
            .mapToDouble(style::parse)
            .filter(code -> !Double.isNaN(code))
            .toArray();
    TextColumn typed =
        new TextColumn(
            position, name, type, style, dates, missing, codes, lostZeros(type, values, style));
    if (label && !type.isTemporal()) {
      noteSpellings(typed, List.of());
    }
    return label && type == CellType.NUMBER && !head.complete() && holdsCodes.test(typed)
        ? new TextColumn(
            position, name, CellType.LABEL, style, dates, missing, codes, Metadata.empty())
        : typed;
  }

  /** Notes a label that is spelt both 1 and 1.0, in the first rows or in these further cells. */
  public void noteSpellings(TextColumn column, List<String> further) {
    List<String> cells =
        Stream.concat(headOf(column.position()).stream(), further.stream())
            .filter(cell -> !missingLabels.contains(cell))
            .toList();
    twoSpellings(cells, column.style(), true)
        .ifPresent(
            same ->
                log.note(
                    "In column %s, spellings of one whole number, such as %s and %s, were read as one label."
                        .formatted(
                            SourceFailures.quote(column.name()),
                            SourceFailures.quote(same.get(0)),
                            SourceFailures.quote(same.get(1)))));
  }

  private static Metadata lostZeros(CellType type, List<String> values, NumberStyle style) {
    MetadataBuilder metadata = new MetadataBuilder();
    if (type == CellType.NUMBER || type == CellType.INTEGER) {
      values.stream()
          .filter(ZERO_PADDED.asMatchPredicate())
          .findFirst()
          .ifPresent(padded -> LostZeros.LEADING.record(metadata, padded));
      Set<String> distinct = new HashSet<>(values);
      values.stream()
          .filter(value -> value.endsWith("0") && value.indexOf(style.decimal()) >= 0)
          .filter(
              value -> distinct.contains(StringUtils.chop(value)) && style.parse(value) % 1 != 0)
          .findFirst()
          .ifPresent(padded -> LostZeros.TRAILING.record(metadata, padded));
    }
    return metadata.build();
  }

  private CellType labelType(int position, List<String> values, NumberStyle style, Dates dates) {
    // A double would merge 3.1 with 3.10, even where one of them is a code for no value.
    if (values.isEmpty() || twoSpellings(headOf(position), style, false).isPresent()) {
      return CellType.LABEL;
    } else if (values.stream().allMatch(value -> dates.micros(value) != null)) {
      return temporalType(values, dates);
    } else if (values.stream()
        .anyMatch(value -> TextColumn.isCodeWord(value) || Double.isNaN(style.parse(value)))) {
      return CellType.LABEL;
    } else if (values.stream().allMatch(value -> TextColumn.integer(value, style) != null)) {
      // Later rows may hold a word. As text, the whole numbers still compare rightly in --where.
      return head.complete() ? CellType.INTEGER : CellType.LABEL;
    }
    // A double would merge long ids that differ in their last digits.
    return values.stream().anyMatch(value -> Math.abs(style.parse(value)) >= 0x1p53)
        ? CellType.LABEL
        : CellType.NUMBER;
  }

  /** The first rows' cells, with any of {@code --missing-values} among them. */
  private List<String> headOf(int position) {
    return head.values(position, new MissingValues(List.of()), Integer.MAX_VALUE);
  }

  /** The first number that has several spellings, among the whole numbers or among the others. */
  private static Optional<List<String>> twoSpellings(
      List<String> values, NumberStyle style, boolean whole) {
    Map<Number, List<String>> byNumber = new LinkedHashMap<>();
    for (String value : new LinkedHashSet<>(values)) {
      Long integer = TextColumn.integer(value, style);
      if (!TextColumn.isCodeWord(value)
          && whole == (integer != null)
          && !Double.isNaN(style.parse(value))) {
        Number number = whole ? integer : (Number) style.parse(value);
        byNumber.computeIfAbsent(number, n -> new ArrayList<>()).add(value);
      }
    }
    return byNumber.values().stream().filter(same -> same.size() > 1).findFirst();
  }

  /**
   * The type of a column that is no label. In doubt it is numeric: text taken for numbers stops the
   * run, but numbers taken for text would silently give a wrong model.
   */
  private static CellType measureType(List<String> values, NumberStyle style, Dates dates) {
    if (!values.isEmpty() && values.stream().allMatch(value -> dates.micros(value) != null)) {
      return temporalType(values, dates);
    }
    List<String> words =
        values.stream().filter(value -> !NumberStyle.isNumberInSomeStyle(value)).toList();
    if (2 * words.size() <= values.size()) {
      boolean longIds =
          values.stream()
                  .anyMatch(value -> value.length() > 15 && Math.abs(style.parse(value)) >= 0x1p53)
              && values.stream().allMatch(value -> TextColumn.integer(value, style) != null);
      return longIds ? CellType.INTEGER : CellType.NUMBER;
    }
    if (2 * words.stream().filter(dates::resembles).count() >= values.size()) {
      return temporalType(values, dates);
    }
    Set<String> distinct = new HashSet<>(values);
    long numbers =
        distinct.stream()
            .filter(
                value ->
                    NumberStyle.isNumberInSomeStyle(value) || DECORATED.matcher(value).matches())
            .count();
    return numbers > MANY_NUMBERS && 4 * numbers > 3L * distinct.size()
        ? CellType.NUMBER
        : CellType.TEXT;
  }

  private static CellType temporalType(List<String> values, Dates dates) {
    if (values.stream().anyMatch(dates::hasOffset)) {
      return CellType.TIMESTAMP;
    }
    return values.stream().anyMatch(value -> value.contains(":"))
        ? CellType.CLOCK_TIME
        : CellType.DATE;
  }
}
