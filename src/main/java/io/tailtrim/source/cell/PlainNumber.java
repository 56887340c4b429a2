package io.tailtrim.source.cell;

import com.fasterxml.jackson.core.io.NumberInput;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.stream.DoubleStream;

/** Reads a number as programs write it, straight from the bytes of its line. */
public final class PlainNumber {
  private static final VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** The powers of ten that a double holds exactly. */
  private static final double[] POWERS =
      DoubleStream.iterate(1, power -> 10 * power).limit(23).toArray();

  private static final long TOO_MANY_DIGITS = 100_000_000_000_000_000L;

  private PlainNumber() {}

  /**
   * The nearest double, or NaN if the text has more than a minus, digits, a mark and an exponent.
   */
  public static double parse(byte[] text, int from, int to, char mark) {
    int start = from < to && text[from] == '-' ? from + 1 : from;
    int markAt = -1;
    long digits = 0;
    boolean exact = true;
    int at = start;
    for (; at < to; at++) {
      int digit = text[at] - '0';
      if (digit >= 0 && digit <= 9) {
        exact &= digits < TOO_MANY_DIGITS;
        digits = 10 * digits + digit;
      } else if (text[at] == mark && markAt < 0) {
        markAt = at;
        for (long eight; at + 8 < to && (eight = eightDigits(text, at + 1)) >= 0; at += 8) {
          exact &= digits < TOO_MANY_DIGITS / 10_000_000;
          digits = 100_000_000 * digits + eight;
        }
      } else {
        break;
      }
    }
    if (at - start == (markAt < 0 ? 0 : 1) || (at < to && !isExponent(text, at, to))) {
      return Double.NaN;
    }
    int scale = markAt < 0 ? 0 : at - markAt - 1;
    double value =
        exact && at == to && scale < POWERS.length ? quotient(digits, POWERS[scale]) : Double.NaN;
    if (Double.isNaN(value)) {
      String whole = new String(text, from, to - from, StandardCharsets.ISO_8859_1);
      return NumberInput.parseDouble(whole.replace(mark, '.'), true);
    }
    return value * (1 - 2 * (start - from));
  }

  /** The value of eight digits, joined in pairs, then fours; -1 if one is not a digit. */
  private static long eightDigits(byte[] text, int from) {
    long bytes = (long) EIGHT_BYTES.get(text, from);
    long digits = bytes - 0x3030303030303030L;
    if (((digits | (bytes + 0x4646464646464646L)) & 0x8080808080808080L) != 0) {
      return -1;
    }
    long pairs = (10 * digits + (digits >>> 8)) & 0x00FF00FF00FF00FFL;
    long fours = (100 * pairs + (pairs >>> 16)) & 0x0000FFFF0000FFFFL;
    return (10_000 * fours + (fours >>> 32)) & 0xFFFFFFFFL;
  }

  /** The nearest double, or NaN where the quotient is too close to halfway between two to tell. */
  private static double quotient(long digits, double power) {
    double rounded = (double) digits;
    double first = rounded / power;
    // What the two roundings lost. The remainder of a division is exact in one fused step.
    double rest = (Math.fma(-first, power, rounded) + (double) (digits - (long) rounded)) / power;
    double margin = first * 0x1p-80;
    double low = first + (rest - margin);
    return low == first + (rest + margin) ? low : Double.NaN;
  }

  private static boolean isExponent(byte[] text, int from, int to) {
    int digits =
        from + 1 < to && (text[from + 1] == '-' || text[from + 1] == '+') ? from + 2 : from + 1;
    int end = digits;
    while (end < to && text[end] >= '0' && text[end] <= '9') {
      end++;
    }
    return (text[from] == 'e' || text[from] == 'E') && end > digits && end == to;
  }
}
