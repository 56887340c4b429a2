package io.tailtrim.source.cell;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** A way to write a date with a year of four digits. A time and an offset may follow. */
enum DateForm {
  YEAR_FIRST("(?<y>\\d{4})[-/](?<m>\\d\\d?)[-/](?<d>\\d\\d?)"),
  YEAR_DOTTED("(?<y>\\d{4})\\.(?<m>\\d\\d?)\\.(?<d>\\d\\d?)"),
  DAY_FIRST("(?<d>\\d\\d?)[-/.] ?(?<m>\\d\\d?)[-/.] ?(?<y>\\d{4})"),
  MONTH_FIRST("(?<m>\\d\\d?)[-/.] ?(?<d>\\d\\d?)[-/.] ?(?<y>\\d{4})"),
  DAY_NAME("(?<d>\\d\\d?)(?:st|nd|rd|th|\\.)?[-/ ]?(?<m>[a-z]{3,9})\\.?,?[-/ ]?(?<y>\\d{4})"),
  NAME_DAY("(?<m>[a-z]{3,9})\\.?[-/ ](?<d>\\d\\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(?<y>\\d{4})");

  private static final int SHORTEST = "1.1.2023".length();

  private final Pattern form;

  DateForm(String date) {
    form =
        Pattern.compile(
            date
                + "(?:(?:[T :]|, )(?<hour>\\d\\d?):(?<minute>\\d\\d)"
                + "(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?"
                + "(?:\\h?(?<half>[AP])M)? ?(?<zone>Z|UTC|[+-]\\d\\d(?::?\\d\\d)?)?)?",
            Pattern.CASE_INSENSITIVE);
  }

  boolean reads(String text) {
    return parse(text) != null;
  }

  boolean hasOffset(String text) {
    Matcher parts = form.matcher(text);
    return parts.matches() && parts.group("zone") != null;
  }

  /** Null for other text, and for a day that does not exist. */
  Instant parse(String text) {
    Matcher parts = form.matcher(text);
    if (text.length() < SHORTEST || !parts.matches()) {
      return null;
    }
    try {
      int hour = number(parts.group("hour"));
      if (parts.group("half") != null) {
        hour = ChronoField.CLOCK_HOUR_OF_AMPM.checkValidIntValue(hour) % 12;
        hour += parts.group("half").equalsIgnoreCase("P") ? 12 : 0;
      }
      String zone = parts.group("zone");
      return LocalDateTime.of(
              number(parts.group("y")),
              month(parts.group("m")),
              number(parts.group("d")),
              hour,
              number(parts.group("minute")),
              number(parts.group("second")),
              number(StringUtils.rightPad(parts.group("fraction"), 9, '0')))
          .toInstant(
              zone == null || Character.isLetter(zone.charAt(0))
                  ? ZoneOffset.UTC
                  : ZoneOffset.of(zone));
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static int month(String text) {
    for (Month month : Month.values()) {
      if (month.name().regionMatches(true, 0, text, 0, text.length())) {
        return month.getValue();
      }
    }
    return Character.isDigit(text.charAt(0)) ? number(text) : 0;
  }

  private static int number(String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
