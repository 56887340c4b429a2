package io.tailtrim.source.cell;

import com.fasterxml.jackson.core.io.NumberInput;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/**
 * A way to write numbers. Thousands may be set off by a space, an apostrophe, or whichever of point
 * and comma is not the decimal mark, always in groups of three.
 *
 * @param decimal the decimal mark, or {@link #UNKNOWN}, which reads only what is unambiguous
 * @param grouped whether 1,234 (or 1.234 beside a decimal comma) is known to mean 1234
 */
public record NumberStyle(char decimal, boolean grouped) implements Serializable {
  public static final char UNKNOWN = 0xFFFF;
  public static final NumberStyle POINT = new NumberStyle('.', true);
  public static final NumberStyle COMMA = new NumberStyle(',', true);

  private static final Pattern POINT_FORM = form('.', ',');
  private static final Pattern COMMA_FORM = form(',', '.');
  private static final Pattern INFINITY = Pattern.compile("(?i)[-+\\u2212]?(inf(inity)?|\\u221E)");
  private static final Pattern AMBIGUOUS = Pattern.compile("\\d+[.,]\\d{3}");

  public static boolean isNumberInSomeStyle(String text) {
    return !Double.isNaN(POINT.parse(text)) || !Double.isNaN(COMMA.parse(text));
  }

  static boolean isPercentage(String text) {
    return text.endsWith("%") && isNumberInSomeStyle(withoutPercent(text));
  }

  /** The text less a percent sign at its end, and the spaces before that. */
  public static String withoutPercent(String text) {
    return text.endsWith("%")
        ? StringUtils.stripEnd(text.substring(0, text.length() - 1), " \u00A0\u202F")
        : text;
  }

  /** The number, or NaN if the text is not one in this style. */
  public double parse(String text) {
    if (decimal == UNKNOWN) {
      double point = POINT.parse(text);
      double comma = COMMA.parse(text);
      return Double.isNaN(point)
          ? comma
          : Double.isNaN(comma) || point == comma ? point : Double.NaN;
    }
    byte[] bytes = text.getBytes(StandardCharsets.ISO_8859_1);
    double plain = PlainNumber.parse(bytes, 0, bytes.length, decimal);
    return Double.isNaN(plain) && !text.isEmpty() ? parseUnusual(text) : plain;
  }

  /** Signs, exponents, thousands separators and infinities. */
  private double parseUnusual(String text) {
    char first = text.charAt(0);
    if (Character.isLetter(first) && first != 'i' && first != 'I') {
      return Double.NaN;
    }
    double sign = first == '-' || first == '\u2212' ? -1 : 1;
    Matcher parts = (decimal == '.' ? POINT_FORM : COMMA_FORM).matcher(text);
    if (!parts.matches()) {
      return INFINITY.matcher(text).matches() ? sign * Double.POSITIVE_INFINITY : Double.NaN;
    }
    String digits = parts.group(1);
    if (parts.group(2) != null) {
      if (!grouped && AMBIGUOUS.matcher(digits).matches()) {
        return Double.NaN;
      }
      digits = digits.replace(parts.group(2), "");
    }
    return sign * NumberInput.parseDouble(digits.replace(decimal, '.'), true);
  }

  /** Group 1 is the number without its sign, and group 2 its thousands separator. */
  private static Pattern form(char decimal, char other) {
    return Pattern.compile(
        """
        (?x) [-+\\u2212]? (?=[D]?\\d)
        ( (?: [1-9]\\d{0,2} ([O'\\u2019\\p{Z}]) \\d{3} (?:\\2\\d{3})*+ | \\d*+ )
          (?:[D]\\d*+)? (?:[eE][-+]?\\d++)? )
        """
            .replace('D', decimal)
            .replace('O', other));
  }
}
