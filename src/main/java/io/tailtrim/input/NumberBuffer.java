package io.tailtrim.input;

import io.tailtrim.DataException;
import io.tailtrim.sample.LabelOrder;
import java.util.Locale;
import java.util.Set;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** A field as numbers, with NaN for no value. */
final class NumberBuffer implements Buffer {
  final Field field;
  final double[] values;
  private final MissingValues missing;
  private final double[] missingNumbers;
  private String wordSeen;
  private boolean beyondZeroAndOne;

  NumberBuffer(Field field, MissingValues missing, int capacity) {
    this.field = field;
    this.missing = missing;
    values = new double[capacity];
    boolean plainNumbers =
        !Set.of(Field.Kind.BOOLEAN, Field.Kind.DATE, Field.Kind.TIMESTAMP).contains(field.kind());
    missingNumbers =
        missing.extra().stream()
            .map(String::strip)
            .filter(text -> plainNumbers && LabelOrder.isNumber(text))
            .mapToDouble(
                text ->
                    field.kind() == Field.Kind.FLOAT
                        ? Float.parseFloat(text)
                        : Double.parseDouble(text))
            .toArray();
  }

  @Override
  public void read(InternalRow row, int at) {
    // A null would read as 0.
    if (row.isNullAt(field.ordinal())) {
      values[at] = Double.NaN;
    } else {
      values[at] =
          field.kind() == Field.Kind.TEXT
              ? parse(Values.label(row, field))
              : Values.number(row, field);
    }
  }

  @Override
  public void read(ColumnarBatch batch, int from, int count, int at) {
    ColumnVector column = batch.column(field.ordinal());
    if (field.kind() == Field.Kind.DOUBLE && !column.hasNull()) {
      for (int i = 0; i < count; i++) {
        values[at + i] = column.getDouble(from + i);
      }
    } else {
      Buffer.super.read(batch, from, count, at);
    }
  }

  private double parse(String text) {
    String word = text.strip().toLowerCase(Locale.ROOT);
    double value;
    if (missing.contains(text)) {
      return Double.NaN;
    } else if (word.equals("yes")
        || word.equals("true")
        || word.equals("no")
        || word.equals("false")) {
      wordSeen = text;
      value = word.equals("yes") || word.equals("true") ? 1 : 0;
    } else if (LabelOrder.isNumber(word)) {
      value = Double.parseDouble(word);
      beyondZeroAndOne |= value != 0 && value != 1;
    } else {
      throw notNumeric(text);
    }
    if (wordSeen != null && beyondZeroAndOne) {
      throw notNumeric(wordSeen);
    }
    return value;
  }

  private DataException notNumeric(String text) {
    return new DataException(
        "Column \"%s\" must hold numbers, or yes and no, but holds \"%s\". Correct such values, or list them under --missing-values."
            .formatted(field.source(), text));
  }

  /**
   * Checks the first values and raises them to the field's power. Returns whether any is missing.
   */
  boolean finish(int size) {
    for (double code : missingNumbers) {
      for (int i = 0; i < size; i++) {
        values[i] = values[i] == code ? Double.NaN : values[i];
      }
    }
    if (field.power() != 1) {
      for (int i = 0; i < size; i++) {
        values[i] = raise(values[i]);
      }
    }
    boolean anyMissing = false;
    for (int i = 0; i < size; i++) {
      if (!Double.isFinite(values[i])) {
        if (Double.isInfinite(values[i])) {
          throw new DataException(
              "\""
                  + field.name()
                  + "\" has an infinite value. Correct it, or leave the row out with --where.");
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
    double result = Math.pow(value, field.power());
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
