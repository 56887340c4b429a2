package io.tailtrim.source.stata;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a variable counts since 1960, as its display format says. */
enum StataCalendar {
  NONE,
  MILLISECONDS,
  MILLISECONDS_WITH_LEAPS,
  DAYS,
  WEEKS,
  MONTHS,
  QUARTERS,
  HALF_YEARS;

  private static final Pattern FORMAT = Pattern.compile("%-?(?:t([cCdwmqh])|d).*");
  private static final LocalDate START = LocalDate.of(1960, 1, 1);
  private static final int WEEKS_PER_YEAR = 52;
  private static final double SECONDS_PER_DAY = 86_400;

  /** A larger count is left unconverted, and is refused later as lying outside the calendar. */
  private static final double MOST_PERIODS = 1e7;

  /** The second, since 1970, that follows each leap second. */
  private static final double[] LEAPS =
      Stream.of(
              "1972-07", "1973-01", "1974-01", "1975-01", "1976-01", "1977-01", "1978-01",
              "1979-01", "1980-01", "1981-07", "1982-07", "1983-07", "1985-07", "1988-01",
              "1990-01", "1991-01", "1992-07", "1993-07", "1994-07", "1996-01", "1997-07",
              "1999-01", "2006-01", "2009-01", "2012-07", "2015-07", "2017-01")
          .mapToDouble(
              month -> SECONDS_PER_DAY * (double) YearMonth.parse(month).atDay(1).toEpochDay())
          .toArray();

  static StataCalendar of(String displayFormat) {
    Matcher format = FORMAT.matcher(displayFormat);
    if (!format.matches()) {
      return NONE;
    }
    return switch (format.group(1) == null ? "d" : format.group(1)) {
      case "c" -> MILLISECONDS;
      case "C" -> MILLISECONDS_WITH_LEAPS;
      case "w" -> WEEKS;
      case "m" -> MONTHS;
      case "q" -> QUARTERS;
      case "h" -> HALF_YEARS;
      default -> DAYS;
    };
  }

  boolean isClock() {
    return this == MILLISECONDS || this == MILLISECONDS_WITH_LEAPS;
  }

  /**
   * Converts a count to seconds since 1970 for a clock, and otherwise to its period's first day.
   */
  double since1970(double count) {
    if (this == NONE || (!isClock() && Math.abs(count) > MOST_PERIODS)) {
      return count;
    }
    long whole = (long) Math.floor(count);
    return switch (this) {
      case MILLISECONDS -> count / 1000 + SECONDS_PER_DAY * day(START);
      case MILLISECONDS_WITH_LEAPS -> withoutLeaps(MILLISECONDS.since1970(count));
      case NONE, DAYS -> day(START.plusDays(whole));
      case WEEKS ->
          day(
              START
                  .plusYears(Math.floorDiv(whole, WEEKS_PER_YEAR))
                  .plusWeeks(Math.floorMod(whole, WEEKS_PER_YEAR)));
      case MONTHS -> day(START.plusMonths(whole));
      case QUARTERS -> day(START.plusMonths(3 * whole));
      case HALF_YEARS -> day(START.plusMonths(6 * whole));
    };
  }

  private static double day(LocalDate date) {
    return (double) date.toEpochDay();
  }

  private static double withoutLeaps(double seconds) {
    double civil = seconds;
    for (double leap : LEAPS) {
      civil -= civil >= leap ? 1 : 0;
    }
    return civil;
  }
}
