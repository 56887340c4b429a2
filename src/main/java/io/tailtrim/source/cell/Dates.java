package io.tailtrim.source.cell;

import io.tailtrim.UsageException;
import java.io.Serializable;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Reads dates and times: those that can be read one way only, and those of the user's pattern. */
public final class Dates implements Serializable {
  static final long MICROS_PER_DAY = 86_400_000_000L;

  private static final Pattern OTHER_ORDER =
      Pattern.compile(
          "(?:\\d\\d?([-/.])\\d\\d?\\1|\\d\\d?[- ]?\\p{L}{3,9}[- ]?|\\p{L}{3,9} \\d\\d?,? )"
              + "(?:\\d\\d){1,2}(?:[T :]\\d.*)?");

  private final String pattern;
  private final List<DateForm> forms;
  private final boolean swapped;
  private transient DateTimeFormatter formatter;

  /** The pattern is that of {@code --read-option dateFormat}, or null. */
  Dates(String pattern) {
    // A pattern such as yyyy-dd-MM contradicts the usual reading of 2020-01-11.
    this(
        pattern,
        pattern != null && pattern.matches("[yu]+\\W*d.*")
            ? List.of()
            : List.of(DateForm.YEAR_FIRST),
        false);
    try {
      formatter = pattern == null ? null : formatter();
    } catch (IllegalArgumentException e) {
      throw new UsageException(
          "--read-option dateFormat=%s is not a date pattern. Give one such as dd/MM/yyyy."
              .formatted(pattern),
          e);
    }
  }

  private Dates(String pattern, List<DateForm> forms, boolean swapped) {
    this.pattern = pattern;
    this.forms = forms;
    this.swapped = swapped;
  }

  /** Exchanges day and month in the dates that start with the year. */
  Dates swapped() {
    return new Dates(pattern, forms, true);
  }

  /**
   * A reader that also takes the names of months, and day and month in the order that these values
   * show.
   *
   * @param beyond searches the rest of the column for a date that {@link #showsOrder}
   */
  Dates shownBy(List<String> values, Supplier<Optional<String>> beyond) {
    if (pattern != null) {
      return this;
    }
    List<String> telling = values.stream().filter(Dates::showsOrder).toList();
    if (telling.isEmpty()
        && 2 * values.stream().filter(DateForm.DAY_FIRST::reads).count() > values.size()) {
      telling = beyond.get().stream().toList();
    }
    List<DateForm> shown =
        new ArrayList<>(
            List.of(
                DateForm.YEAR_FIRST, DateForm.DAY_NAME, DateForm.NAME_DAY, DateForm.YEAR_DOTTED));
    if (!telling.isEmpty()) {
      boolean dayFirst =
          2 * telling.stream().filter(DateForm.DAY_FIRST::reads).count() > telling.size();
      shown.add(0, dayFirst ? DateForm.DAY_FIRST : DateForm.MONTH_FIRST);
    }
    return new Dates(null, List.copyOf(shown), swapped);
  }

  /** Whether the text is a date in just one order, as 27/01/2023 is and 01/02/2023 is not. */
  public static boolean showsOrder(String text) {
    return DateForm.DAY_FIRST.reads(text) != DateForm.MONTH_FIRST.reads(text);
  }

  /** What was assumed about a column's values, to follow the words "The dates". */
  Optional<String> assumption(List<String> values) {
    if (pattern != null) {
      return pattern.matches("[^yu]*[yu]{2}[^yu]*")
              && !values.stream().allMatch(DateForm.YEAR_FIRST::reads)
          ? Optional.of(
              "were read as lying in the years 2000 to 2099. For earlier ones, write the years with four digits.")
          : Optional.empty();
    }
    String order = "were read as %s, year; --read-option dateFormat overrides this.";
    return switch (forms.get(0)) {
      case DAY_FIRST -> Optional.of(order.formatted("day, month"));
      case MONTH_FIRST -> Optional.of(order.formatted("month, day"));
      default -> Optional.empty();
    };
  }

  /** Microseconds since 1970, or null for other text. A time without an offset is in UTC. */
  Long micros(String text) {
    Instant instant = null;
    for (int i = 0; instant == null && i < forms.size(); i++) {
      instant = forms.get(i).parse(text);
      if (swapped && instant != null && forms.get(i) == DateForm.YEAR_FIRST) {
        instant = SwappedDates.swap(instant);
      }
    }
    instant = instant != null || pattern == null ? instant : byPattern(text);
    return instant == null
        ? null
        : Long.valueOf(instant.getEpochSecond() * 1_000_000 + instant.getNano() / 1000);
  }

  /** Whether the text is a date in some order, such as 01/02/2024, even if it cannot be read. */
  boolean resembles(String text) {
    return micros(text) != null || OTHER_ORDER.matcher(text).matches();
  }

  boolean hasOffset(String text) {
    return forms.stream()
        .filter(form -> form.reads(text))
        .findFirst()
        .map(form -> form.hasOffset(text))
        .orElseGet(() -> pattern != null && pattern.matches(".*[VOXZxz].*"));
  }

  private Instant byPattern(String text) {
    try {
      TemporalAccessor parsed = formatter().parse(text);
      LocalTime time = parsed.query(TemporalQueries.localTime());
      ZoneId zone = parsed.query(TemporalQueries.zone());
      return LocalDate.from(parsed)
          .atTime(time == null ? LocalTime.MIDNIGHT : time)
          .atZone(zone == null ? ZoneOffset.UTC : zone)
          .toInstant();
    } catch (DateTimeException e) {
      return null;
    }
  }

  private DateTimeFormatter formatter() {
    if (formatter == null) {
      // Without AM or PM, Java would drop a time whose hours are written "hh".
      boolean halfDays = pattern.replaceAll("'[^']*'", "").matches(".*[aB].*");
      String hours = halfDays ? pattern : pattern.replaceAll("[hK]", "H");
      // Strict resolution refuses 30 February, and wants the year as "u" when no era is given.
      formatter =
          new DateTimeFormatterBuilder()
              .parseCaseInsensitive()
              .appendPattern(hours.replace('y', 'u'))
              .toFormatter(Locale.ENGLISH)
              .withResolverStyle(ResolverStyle.STRICT);
    }
    return formatter;
  }
}
