package io.tailtrim.input.source;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads dates and times that start with the year, the only order that cannot be mistaken. */
final class Dates {
  private static final Pattern FORM =
      Pattern.compile(
          "(\\d{4})[-/](\\d\\d?)[-/](\\d\\d?)"
              + "(?:[T ](\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)? ?(Z|UTC|[+-]\\d\\d(?::?\\d\\d)?)?)?");
  private static final int DATE_CHARACTERS = 10;

  static final long MICROS_PER_DAY = 86_400_000_000L;

  private Dates() {}

  /** Microseconds since 1970, or null for other text. A time without an offset is in UTC. */
  static Long micros(String text) {
    if (text.length() < 8 || !Character.isDigit(text.charAt(0))) {
      return null;
    }
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      return null;
    }
    try {
      String zone = parts.group(8);
      long seconds =
          LocalDateTime.of(
                  number(parts, 1),
                  number(parts, 2),
                  number(parts, 3),
                  number(parts, 4),
                  number(parts, 5),
                  number(parts, 6))
              .toEpochSecond(
                  zone == null || zone.equals("UTC") ? ZoneOffset.UTC : ZoneOffset.of(zone));
      String fraction = Objects.requireNonNullElse(parts.group(7), "") + "000000";
      return seconds * 1_000_000 + Integer.parseInt(fraction.substring(0, 6));
    } catch (DateTimeException e) {
      return null;
    }
  }

  static boolean hasTime(String date) {
    return date.length() > DATE_CHARACTERS;
  }

  private static int number(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
  }
}
