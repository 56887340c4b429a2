package io.tailtrim.input.load;

import io.tailtrim.input.Field;
import io.tailtrim.source.CellText;
import io.tailtrim.source.MissingValues;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.vectorized.ColumnVector;

/** One stored value as a number or as a label. */
final class FieldValues {

  private FieldValues() {}

  /** A value that is neither null nor text. */
  static double number(InternalRow row, Field field) {
    int at = field.ordinal();
    return switch (field.kind()) {
      case DOUBLE -> row.getDouble(at);
      case FLOAT -> row.getFloat(at);
      case LONG -> (double) row.getLong(at);
      case INT, DATE -> row.getInt(at);
      case SHORT -> row.getShort(at);
      case BYTE -> row.getByte(at);
      case BOOLEAN -> row.getBoolean(at) ? 1 : 0;
      case DECIMAL -> decimal(row, field).doubleValue();
      case TIMESTAMP -> row.getLong(at) / CellText.MICROS_PER_DAY;
      case TEXT, OTHER -> throw new IllegalArgumentException(field.name() + " is no number");
    };
  }

  /**
   * Writes some of a column's values into an array, as {@link #number} reads them. Returns false,
   * having done nothing, where nulls or the kind call for reading value by value.
   */
  static boolean numbers(
      ColumnVector column, Field field, int from, int count, double[] into, int at) {
    if (column instanceof KeptRows kept && kept.numbers(field, from, count, into, at)) {
      return true;
    }
    if (column.hasNull()) {
      return false;
    }
    switch (field.kind()) {
      case DOUBLE -> {
        for (int i = 0; i < count; i++) {
          into[at + i] = column.getDouble(from + i);
        }
      }
      case FLOAT -> {
        for (int i = 0; i < count; i++) {
          into[at + i] = column.getFloat(from + i);
        }
      }
      case LONG -> {
        for (int i = 0; i < count; i++) {
          into[at + i] = (double) column.getLong(from + i);
        }
      }
      case INT, DATE -> {
        for (int i = 0; i < count; i++) {
          into[at + i] = column.getInt(from + i);
        }
      }
      case SHORT -> {
        for (int i = 0; i < count; i++) {
          into[at + i] = column.getShort(from + i);
        }
      }
      case BYTE -> {
        for (int i = 0; i < count; i++) {
          into[at + i] = column.getByte(from + i);
        }
      }
      case BOOLEAN -> {
        for (int i = 0; i < count; i++) {
          into[at + i] = column.getBoolean(from + i) ? 1 : 0;
        }
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  /** A value that is not null, or the label that its file gives it. */
  static String label(InternalRow row, Field field) {
    return field.labels().label(spelling(row, field));
  }

  /** Numbers have one spelling whatever their type. */
  private static String spelling(InternalRow row, Field field) {
    int at = field.ordinal();
    return switch (field.kind()) {
      case TEXT -> row.getUTF8String(at).toString();
      case OTHER -> throw new IllegalArgumentException(field.name() + " has no label");
      case BOOLEAN -> String.valueOf(row.getBoolean(at));
      case LONG -> String.valueOf(row.getLong(at));
      case FLOAT -> CellText.plainNumber(String.valueOf(row.getFloat(at)));
      case DECIMAL -> decimal(row, field).stripTrailingZeros().toPlainString();
      case DATE -> LocalDate.ofEpochDay(row.getInt(at)).toString();
      case TIMESTAMP -> Instant.EPOCH.plus(row.getLong(at), ChronoUnit.MICROS).toString();
      case DOUBLE, INT, SHORT, BYTE -> CellText.plainNumber(String.valueOf(number(row, field)));
    };
  }

  static BigDecimal decimal(InternalRow row, Field field) {
    DecimalType type = (DecimalType) field.type();
    return row.getDecimal(field.ordinal(), type.precision(), type.scale()).toJavaBigDecimal();
  }

  /**
   * Whether the value is listed as missing. It is compared by number, because a date has several
   * spellings and a code may have a label.
   */
  static boolean isMissingCode(InternalRow row, Field field, MissingValues missing) {
    return !missing.extra().isEmpty()
        && Arrays.stream(missing.codes(field.kind())).anyMatch(code -> code == number(row, field));
  }
}
