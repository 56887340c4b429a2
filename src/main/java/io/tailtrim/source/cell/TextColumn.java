package io.tailtrim.source.cell;

import io.tailtrim.source.MissingValues;
import io.tailtrim.source.SourceFailures;
import java.io.Serializable;
import java.math.BigDecimal;
import java.text.Normalizer;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * How the cells of one column become values.
 *
 * @param position where the column stands in the header
 * @param codes the numbers among {@code --missing-values}, so that -99 also matches -99.0
 * @param metadata of the column in a frame
 */
public record TextColumn(
    int position,
    String name,
    CellType type,
    NumberStyle style,
    Dates dates,
    MissingValues missing,
    double[] codes,
    Metadata metadata)
    implements Serializable {
  private static final double MAX_EXACT_INTEGER = 0x1p53;

  /** What {@link #read} returns for a cell that does not fit the column's type. */
  public enum Stray {
    VALUE
  }

  public StructField field() {
    return new StructField(name, type.stored(), true, metadata);
  }

  /** The value of a trimmed cell as Spark stores it, null if missing, or {@link Stray}. */
  public Object read(String cell) {
    if (type == CellType.NUMBER) {
      double number = style.parse(cell);
      if (!Double.isNaN(number)) {
        return isCode(number) ? null : number;
      }
    }
    // Among labels, the words for "no value" are left to the study, which may keep or count them.
    boolean words = type == CellType.TEXT || type == CellType.LABEL;
    double code = codes.length > 0 ? style.parse(cell) : Double.NaN;
    if ((words ? cell.isEmpty() : missing.contains(cell))
        || (isCode(code) && (!words || code % 1 == 0))) {
      return null;
    }
    Object value =
        switch (type) {
          case NUMBER -> null;
          case PERCENTAGE -> fraction(cell);
          case INTEGER -> integer(cell, style);
          case DATE -> days(cell);
          case TIMESTAMP, CLOCK_TIME -> dates.micros(cell);
          case TEXT, LABEL ->
              cell.indexOf(SourceFailures.UNDECODABLE) >= 0
                  ? null
                  : UTF8String.fromString(text(cell.trim()));
        };
    return value == null ? Stray.VALUE : value;
  }

  /** Whether a cell of a column of numbers would make its values labels. */
  public boolean isWord(String cell) {
    return isCodeWord(cell) || read(cell) instanceof Stray;
  }

  /** The whole number that a cell spells, exactly, or null. */
  static Long integer(String cell, NumberStyle style) {
    double number = style.parse(cell);
    if (number != Math.rint(number)) {
      return null;
    } else if (Math.abs(number) < MAX_EXACT_INTEGER) {
      return (long) number;
    }
    try {
      return Long.valueOf(cell);
    } catch (NumberFormatException e) {
      return null;
    }
  }

  /** Whether a label that could be read as a number is a code, as 007, +44 and 12E3 are. */
  static boolean isCodeWord(String cell) {
    if (cell.length() < 2) {
      return false;
    }
    int exponent = Math.max(cell.indexOf('e'), cell.indexOf('E'));
    return cell.charAt(0) == '+'
        || (cell.charAt(0) == '0' && Character.isDigit(cell.charAt(1)))
        || (exponent > 0 && cell.chars().allMatch(Character::isLetterOrDigit));
  }

  private String text(String cell) {
    Long integer = type == CellType.TEXT || isCodeWord(cell) ? null : integer(cell, style);
    // Labels that look the same must be equal, however their accents and spaces are encoded.
    return integer != null
        ? integer.toString()
        : StringUtils.isAsciiPrintable(cell)
            ? cell
            : StringUtils.replaceChars(
                Normalizer.normalize(cell, Normalizer.Form.NFC), "\u00A0\u2007\u202F", "   ");
  }

  /** A bare number among percentages could be on either scale, unless it is 0. */
  private Double fraction(String cell) {
    double number = style.parse(NumberStyle.withoutPercent(cell));
    // Dividing by 100 would round twice, so that 7.3% need not equal 0.073.
    return Double.isFinite(number) && (cell.endsWith("%") || number == 0)
        ? Double.valueOf(BigDecimal.valueOf(number).movePointLeft(2).doubleValue())
        : null;
  }

  private Integer days(String cell) {
    Long micros = dates.micros(cell);
    return micros == null || micros % Dates.MICROS_PER_DAY != 0
        ? null
        : Integer.valueOf((int) (micros / Dates.MICROS_PER_DAY));
  }

  public boolean isCode(double number) {
    for (double code : codes) {
      if (code == number) {
        return true;
      }
    }
    return false;
  }
}
