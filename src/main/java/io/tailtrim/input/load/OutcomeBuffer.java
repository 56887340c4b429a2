package io.tailtrim.input.load;

import io.tailtrim.input.Field;
import io.tailtrim.input.Fields;
import io.tailtrim.source.MissingValues;
import io.tailtrim.source.ValueKind;
import io.tailtrim.study.ColumnOptions;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.catalyst.InternalRow;

/** Reads into a buffer of numbers an outcome that may be in words, or has an event. */
final class OutcomeBuffer implements FieldBuffer {
  private static final int MOST_REMEMBERED = 64;

  private final NumberBuffer numbers;
  private final OutcomeValues seen;
  private final MissingValues missing;
  private final Map<Object, Double> byStoredValue = new HashMap<>();

  OutcomeBuffer(NumberBuffer numbers, OutcomeValues seen, Fields fields) {
    this.numbers = numbers;
    this.seen = seen;
    String event = fields.settings().get(ColumnOptions.EVENT);
    missing = fields.missing().inNumbers().keeping(event).inTerm(numbers.field.computed());
    numbers.holdsNoCodes();
  }

  @Override
  public void read(InternalRow row, int at) {
    Field field = numbers.field;
    if (row.isNullAt(field.ordinal())) {
      numbers.values[at] = Double.NaN;
      return;
    }
    Object stored =
        field.kind() == ValueKind.TEXT
            ? FieldValues.label(row, field)
            : (Object) FieldValues.number(row, field);
    Double value = byStoredValue.get(stored);
    if (value == null) {
      String label = FieldValues.label(row, field).strip();
      value =
          FieldValues.isMissingCode(row, field, missing) || missing.contains(label)
              ? Double.NaN
              : seen.read(label).orElseGet(() -> numbers.parse(label));
      if (byStoredValue.size() < MOST_REMEMBERED) {
        byStoredValue.put(stored, value);
      }
    }
    numbers.values[at] = value;
  }
}
