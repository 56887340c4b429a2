package io.tailtrim.input;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Notices a category whose levels are amounts of one unit, such as "19 days" or "$1,200". */
final class UnitLevels {
  /** A capital straight after the digits makes a code, as in 1A. */
  private static final Pattern AMOUNT =
      Pattern.compile(
          "[-+]?(\\p{Sc} ?)?-?\\d[\\d.,]*+( ?[%\\p{Sc}\\p{Ll}°][\\p{L}/²³]*\\.?| \\p{L}[\\p{L}/²³]*\\.?)?");

  private UnitLevels() {}

  /** What to tell the user, if three quarters of more than two levels are such amounts. */
  static Optional<String> fault(Field field, List<String> levels) {
    Map<String, List<String>> byUnit =
        levels.stream()
            .filter(level -> !unit(level).isEmpty())
            .collect(
                Collectors.groupingBy(
                    level -> unit(level).replaceAll("(?<=.)s?\\.?$", ""),
                    TreeMap::new,
                    Collectors.toList()));
    return byUnit.values().stream()
        .max(Comparator.comparingInt(List::size))
        .filter(amounts -> amounts.size() > 2 && 4 * amounts.size() >= 3 * levels.size())
        .map(amounts -> amounts.get(amounts.size() - 1))
        .map(
            example ->
                "\"%s\" holds numbers with the unit \"%s\", such as \"%s\", and text is a category. Write double(regexp_replace(%s, '[^-0-9.]', '')) for a numeric term, or confirm with --categorical."
                    .formatted(field.name(), unit(example), example, field.sql()));
  }

  private static String unit(String level) {
    Matcher amount = AMOUNT.matcher(level);
    if (!amount.matches()) {
      return "";
    }
    return Optional.ofNullable(amount.group(2))
        .or(() -> Optional.ofNullable(amount.group(1)))
        .orElse("")
        .strip();
  }
}
