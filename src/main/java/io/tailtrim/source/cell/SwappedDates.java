package io.tailtrim.source.cell;

import io.tailtrim.DataException;
import io.tailtrim.source.SourceFailures;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A spreadsheet that expects the month first takes 11/01/2020 for 1 November, and leaves 29/06/2020
 * as text. So in such a column the converted dates, which we see with the year first, have no day
 * above 12, and the dates left as text all have one.
 */
final class SwappedDates {
  static final String OPTION = "swappedDates";

  private static final int MONTHS = 12;

  /** Of dates that were converted rightly, six in ten have a day above 12. */
  private static final double MOST_LATE_SHARE = 0.1;

  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d\\d?)[-/.] ?(\\d\\d?)[-/.] ?(?:\\d\\d){1,2}(?:[T :,].*)?");

  private SwappedDates() {}

  /** Refuses a column whose dates look half converted in that way. */
  static void refuse(String column, List<String> values) {
    List<Instant> converted =
        values.stream().map(DateForm.YEAR_FIRST::parse).filter(Objects::nonNull).toList();
    List<Matcher> texts = values.stream().map(YEAR_LAST::matcher).filter(Matcher::matches).toList();
    List<Matcher> unconvertible =
        texts.stream()
            .filter(
                text ->
                    Math.max(Integer.parseInt(text.group(1)), Integer.parseInt(text.group(2)))
                        > MONTHS)
            .toList();
    long late = converted.stream().filter(date -> clock(date).getDayOfMonth() > MONTHS).count();
    Instant doubtful =
        converted.stream().filter(date -> !swap(date).equals(date)).findFirst().orElse(null);
    if (doubtful != null
        && !unconvertible.isEmpty()
        && texts.size() - unconvertible.size() < converted.size()
        && late <= MOST_LATE_SHARE * converted.size()) {
      throw new DataException(
          "Column %1$s has dates such as %2$s, and others such as %3$s that may mean %4$s: a spreadsheet seems to have swapped day and month wherever it could. Give --read-option %5$s=true to swap them back, or %5$s=false if they are right."
              .formatted(
                  SourceFailures.quote(column),
                  SourceFailures.quote(unconvertible.get(0).group()),
                  clock(doubtful).toLocalDate(),
                  clock(swap(doubtful)).toLocalDate(),
                  OPTION));
    }
  }

  /** The date with day and month exchanged, or unchanged if its day is above 12. */
  static Instant swap(Instant date) {
    LocalDateTime time = clock(date);
    return time.getDayOfMonth() > MONTHS
        ? date
        : time.withDayOfMonth(time.getMonthValue())
            .withMonth(time.getDayOfMonth())
            .toInstant(ZoneOffset.UTC);
  }

  /** Whether the text is a date with its year last, which the spreadsheet left alone. */
  static boolean isUnconverted(String text) {
    return YEAR_LAST.matcher(text).matches();
  }

  private static LocalDateTime clock(Instant date) {
    return LocalDateTime.ofInstant(date, ZoneOffset.UTC);
  }
}
