package io.tailtrim.report;

import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Comma-separated lines that a spreadsheet can open without running anything. */
public final class Csv {
  // Matches where a formula could begin. That includes the place after a semicolon, tab or line
  // end, since a spreadsheet in another locale starts a cell there.
  private static final Pattern FORMULA =
      Pattern.compile("(^|[;\\t\\r\\n])(?=[\\p{Z}\\p{C}\"]*[-=+@\uff0d\uff1d\uff0b\uff20])");
  private static final Pattern NEGATIVE_NUMBER = Pattern.compile("-\\d+(\\.\\d+)?([eE][-+]?\\d+)?");
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[,;\"\\t\\r\\n]");

  private Csv() {}

  /**
   * One line, with its line end. Numbers keep every digit, null and non-finite numbers are empty,
   * and text that would start a formula gets an apostrophe in front.
   */
  public static String row(Object... cells) {
    return Arrays.stream(cells).map(Csv::cell).collect(Collectors.joining(",", "", "\n"));
  }

  private static String cell(Object value) {
    if (value == null) {
      return "";
    }
    if (value instanceof Number number) {
      return Double.isFinite(number.doubleValue()) ? number.toString() : "";
    }
    String text = value.toString();
    if (!NEGATIVE_NUMBER.matcher(text).matches()) {
      text = FORMULA.matcher(text).replaceAll("$1'");
    }
    return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }
}
