package io.tailtrim.input.load;

import io.tailtrim.DataException;
import io.tailtrim.input.Field;
import io.tailtrim.linalg.Kernels;
import io.tailtrim.source.CellText;
import io.tailtrim.source.MissingValues;
import io.tailtrim.source.ValueKind;
import java.util.Optional;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** A field as numbers, with NaN for no value. */
final class NumberBuffer implements FieldBuffer {
  final Field field;
  final double[] values;
  private final MissingValues missing;
  private double[] missingNumbers;
  private String wordSeen;
  private boolean beyondZeroAndOne;

  NumberBuffer(Field field, MissingValues missing, int capacity) {
    this.field = field;
    this.missing = missing.inNumbers().inTerm(field.computed());
    values = new double[capacity];
    missingNumbers = this.missing.codes(field.kind());
  }

  @Override
  public void read(InternalRow row, int at) {
    // A null would read as 0.
    if (row.isNullAt(field.ordinal())) {
      values[at] = Double.NaN;
    } else {
      values[at] =
          field.kind() == ValueKind.TEXT
              ? parse(FieldValues.label(row, field))
              : FieldValues.number(row, field);
    }
  }

  @Override
  public void read(ColumnarBatch batch, int from, int count, int at) {
    if (!FieldValues.numbers(batch.column(field.ordinal()), field, from, count, values, at)) {
      FieldBuffer.super.read(batch, from, count, at);
    }
  }

  /** For a caller that writes the values itself, and has already taken out the missing ones. */
  void holdsNoCodes() {
    missingNumbers = new double[0];
  }

  /** NaN for a missing-value code, else the value raised to the field's power. */
  double decode(double stored) {
    for (double code : missingNumbers) {
      if (stored == code) {
        return Double.NaN;
      }
    }
    return field.power() == 1 ? stored : raise(stored);
  }

  double parse(String text) {
    if (missing.contains(text)) {
      return Double.NaN;
    }
    Optional<Boolean> truth = CellText.truth(text);
    double value;
    if (truth.isPresent()) {
      wordSeen = text;
      value = truth.get() ? 1 : 0;
    } else {
      value =
          Double.parseDouble(
              CellText.digits(text).orElseThrow(() -> notNumeric(field.source(), text)));
      beyondZeroAndOne |= value != 0 && value != 1;
    }
    if (wordSeen != null && beyondZeroAndOne) {
      throw notNumeric(field.source(), wordSeen);
    }
    return value;
  }

  static DataException notNumeric(String column, String text) {
    return new DataException(
        "Column \"%s\" must hold numbers, or yes and no, but holds \"%s\". Correct such values, or list them under --missing-values."
            .formatted(column, text));
  }

  static DataException infinite(Field field) {
    return new DataException(
        "\"%s\" has an infinite value. Correct it, or leave the row out with --where."
            .formatted(field.name()));
  }

  /**
   * Checks the first values and raises them to the field's power. Returns whether any is missing.
   */
  boolean finish(int size) {
    if (missingNumbers.length > 0 || field.power() != 1) {
      for (int i = 0; i < size; i++) {
        values[i] = decode(values[i]);
      }
    }
    // A sum is much quicker than a test of each value, and is finite only if they all are.
    if (Double.isFinite(Kernels.dot(values, values, size))) {
      return false;
    }
    boolean anyMissing = false;
    for (int i = 0; i < size; i++) {
      if (!Double.isFinite(values[i])) {
        if (Double.isInfinite(values[i])) {
          throw infinite(field);
        }
        anyMissing = true;
      }
    }
    return anyMissing;
  }

  private double raise(double value) {
    if (!Double.isFinite(value)) {
      return value;
    }
    // Math.pow may differ in its last bit between executors, and equal rows must tie.
    double result = StrictMath.pow(value, field.power());
    if (Double.isNaN(result)) {
      throw new DataException(
          "\""
              + field.name()
              + "\" is not a number where "
              + field.source()
              + " is "
              + value
              + ". Use a whole power.");
    }
    return result;
  }
}
