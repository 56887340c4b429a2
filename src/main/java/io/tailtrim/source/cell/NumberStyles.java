package io.tailtrim.source.cell;

import io.tailtrim.UsageException;
import io.tailtrim.source.MissingValues;
import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.SourceOptions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Chooses each column's number style: by the options, its own values, or the other columns'. */
final class NumberStyles {
  /** How many rows of the other columns are consulted. */
  private static final int SURVEY_ROWS = 500;

  private static final Pattern CHOICES = Pattern.compile("0|[1-9]\\d?(?:,[1-9]\\d?)*+");
  private static final Pattern UNGROUPED = Pattern.compile("^-?\\d{4}");

  private final FirstRows head;
  private final MissingValues missing;
  private final boolean pointByDefault;
  private final String thousands;
  private final char given;
  private Set<Character> marksInFile;

  /** {@code pointByDefault} is for formats that rarely have decimal commas, such as JSON. */
  NumberStyles(FirstRows head, boolean pointByDefault, SourceOptions options) {
    this.head = head;
    this.missing = options.missing().inNumbers();
    this.pointByDefault = pointByDefault;
    this.thousands = mark("--thousands", options.thousands(), List.of(".", ",", " ", "'", ""));
    String decimal = mark("--decimal", options.decimal(), List.of(".", ","));
    if (decimal != null && decimal.equals(thousands)) {
      throw new UsageException(
          "--decimal and --thousands are both \"" + decimal + "\". They must differ.");
    }
    this.given =
        decimal != null
            ? decimal.charAt(0)
            : ",".equals(thousands) ? '.' : ".".equals(thousands) ? ',' : NumberStyle.UNKNOWN;
  }

  /** A column's style. Lists of choices such as 1,2 are numbers only if commas mark decimals. */
  NumberStyle of(List<String> values, boolean label) {
    if (listsChoices(values) && (label || (given != ',' && !marksInFile().contains(',')))) {
      return new NumberStyle('.', false);
    }
    char decimal = given != NumberStyle.UNKNOWN ? given : decimalMark(values);
    boolean known = decimal != NumberStyle.UNKNOWN;
    if (!known) {
      Set<Character> marks = marksInFile();
      known = marks.size() == 1 && !(pointByDefault && marks.contains(','));
      decimal =
          known
              ? marks.iterator().next()
              : pointByDefault && marks.isEmpty() ? '.' : NumberStyle.UNKNOWN;
    }
    return new NumberStyle(
        decimal,
        thousands != null
            ? thousands.equals(",") || thousands.equals(".")
            : known && setsOffThousands(values));
  }

  /** Notes on what the style assumes about these values. A decimal point needs no note. */
  List<String> guesses(String column, NumberStyle style, List<String> values) {
    List<String> guesses = new ArrayList<>();
    if (given == NumberStyle.UNKNOWN && style.decimal() == ',') {
      guesses.add("Commas in numbers were read as decimal marks; --decimal overrides this.");
    }
    if (style.decimal() == ',' && listsChoices(values)) {
      guesses.add(
          "Column %s was read as decimals. If a value such as 1,2 lists several choices, name the column in --categorical."
              .formatted(SourceFailures.quote(column)));
    }
    String separator = style.decimal() == '.' ? "," : ".";
    if (thousands == null
        && values.stream()
            .anyMatch(value -> value.contains(separator) && !Double.isNaN(style.parse(value)))) {
      guesses.add(
          (separator.equals(",") ? "Commas" : "Points")
              + " in numbers were read as thousands separators; --thousands and --decimal override this.");
    }
    return guesses;
  }

  /** The decimal mark that most values show. 12.5 shows a point, but 1.234 may be a thousand. */
  private static char decimalMark(List<String> values) {
    int points = 0;
    int commas = 0;
    int words = 0;
    for (String value : values) {
      boolean point = !Double.isNaN(NumberStyle.POINT.parse(value));
      boolean comma = !Double.isNaN(NumberStyle.COMMA.parse(value));
      points += point && !comma ? 1 : 0;
      commas += comma && !point ? 1 : 0;
      words += point || comma ? 0 : 1;
    }
    return points + commas == 0 || 2 * words > values.size()
        ? NumberStyle.UNKNOWN
        : points >= commas ? '.' : ',';
  }

  /**
   * Whether the column looks like answers to a question that allows several, such as 1, 2 and 1,2:
   * small codes, none twice in a value, that are also given alone or stand in rising order.
   */
  private static boolean listsChoices(List<String> values) {
    if (!values.stream().allMatch(CHOICES.asMatchPredicate())) {
      return false;
    }
    Set<String> seen = new HashSet<>(values);
    List<List<String>> lists =
        seen.stream()
            .map(value -> List.of(value.split(",")))
            .filter(codes -> codes.size() > 1)
            .toList();
    List<String> listed = lists.stream().flatMap(List::stream).toList();
    return lists.stream().allMatch(codes -> Set.copyOf(codes).size() == codes.size())
        && listed.stream().anyMatch(seen::contains)
        && (seen.containsAll(listed)
            || lists.stream()
                .allMatch(
                    codes -> Integer.parseInt(codes.get(0)) < Integer.parseInt(codes.get(1))));
  }

  /** Whether the column has values such as 1,234, and none such as 1234. */
  private static boolean setsOffThousands(List<String> values) {
    return values.stream()
            .anyMatch(
                value ->
                    Math.abs(NumberStyle.POINT.parse(value) - NumberStyle.COMMA.parse(value)) > 0)
        && values.stream()
            .filter(NumberStyle::isNumberInSomeStyle)
            .noneMatch(UNGROUPED.asPredicate());
  }

  private Set<Character> marksInFile() {
    if (marksInFile == null) {
      marksInFile = new HashSet<>();
      for (int i = 0; i < head.width(); i++) {
        List<String> values =
            head.values(i, missing, SURVEY_ROWS).stream().map(NumberStyle::withoutPercent).toList();
        marksInFile.add(listsChoices(values) ? NumberStyle.UNKNOWN : decimalMark(values));
      }
      marksInFile.remove(NumberStyle.UNKNOWN);
    }
    return marksInFile;
  }

  private static String mark(String option, String value, List<String> allowed) {
    if (value == null) {
      return null;
    }
    String mark =
        switch (value.toLowerCase(Locale.ROOT)) {
          case "point", "dot", "period" -> ".";
          case "comma" -> ",";
          case "space" -> " ";
          case "apostrophe" -> "'";
          case "none" -> "";
          default -> value;
        };
    if (!allowed.contains(mark)) {
      throw new UsageException(
          "%s %s is not known. Give %s."
              .formatted(
                  option,
                  SourceFailures.quote(value),
                  allowed.size() == 2
                      ? "point or comma"
                      : "point, comma, space, apostrophe or none"));
    }
    return mark;
  }
}
