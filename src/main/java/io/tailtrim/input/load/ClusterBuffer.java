package io.tailtrim.input.load;

import io.tailtrim.input.Field;
import io.tailtrim.source.MissingValues;
import io.tailtrim.source.ValueKind;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.TreeSet;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.types.DataType;

/**
 * Each row's cluster as a key of 128 bits. A number, date or time is its own key, so no two can
 * collide. Anything else is hashed: among a billion clusters, the chance that any two share a key
 * is below 1e-20.
 */
final class ClusterBuffer implements FieldBuffer {
  /** The high half for a double's bits. No whole number of 38 digits has it. */
  private static final long FRACTION = Long.MAX_VALUE;

  private static final int LONG_DIGITS = 18;

  final long[][] keys;
  final boolean[] absent;
  final Set<String> doubtful = new TreeSet<>();
  private final Field field;
  private final MissingValues missing;
  private final NumberBuffer numbers;
  private UnsafeProjection serialiser;

  ClusterBuffer(Field field, MissingValues missing, int capacity) {
    this.field = field;
    this.missing = missing.inTerm(field.computed());
    numbers = new NumberBuffer(field, missing, 0);
    keys = new long[2][capacity];
    absent = new boolean[capacity];
  }

  @Override
  public void read(InternalRow row, int at) {
    int ordinal = field.ordinal();
    absent[at] = row.isNullAt(ordinal);
    if (absent[at]) {
      return;
    } else if (field.kind() == ValueKind.TEXT) {
      text(FieldValues.label(row, field).strip(), at);
      return;
    } else if (field.kind() == ValueKind.OTHER) {
      hash(bytes(row.get(ordinal, field.type())), at);
      return;
    }
    double number = FieldValues.number(row, field);
    absent[at] = Double.isNaN(numbers.decode(number));
    if (field.kind() == ValueKind.LONG || field.kind() == ValueKind.TIMESTAMP) {
      whole(row.getLong(ordinal), at);
    } else if (field.kind() == ValueKind.DECIMAL) {
      BigInteger digits = FieldValues.decimal(row, field).unscaledValue();
      set(digits.shiftRight(Long.SIZE).longValue(), digits.longValue(), at);
    } else if (number == Math.rint(number) && Math.abs(number) < 0x1p63) {
      whole((long) number, at);
    } else {
      set(FRACTION, Double.doubleToLongBits(number), at);
    }
  }

  /** A whole number has the same key in a text file as in a typed one, and so the same fold. */
  private void text(String label, int at) {
    absent[at] = missing.containsLabel(label);
    if (absent[at] && missing.isDoubtful(label)) {
      doubtful.add(label);
    } else if (isPlainWhole(label)) {
      whole(Long.parseLong(label), at);
    } else {
      hash(label.getBytes(StandardCharsets.UTF_8), at);
    }
  }

  private static boolean isPlainWhole(String label) {
    boolean plain =
        label.length() == 1
            || (label.length() > 1 && label.length() <= LONG_DIGITS && label.charAt(0) != '0');
    for (int i = 0; plain && i < label.length(); i++) {
      plain = label.charAt(i) >= '0' && label.charAt(i) <= '9';
    }
    return plain;
  }

  private byte[] bytes(Object value) {
    if (serialiser == null) {
      serialiser = UnsafeProjection.create(new DataType[] {field.type()});
    }
    return serialiser.apply(new GenericInternalRow(new Object[] {value})).getBytes();
  }

  private void hash(byte[] bytes, int at) {
    long[] hash = MurmurHash3.hash128x64(bytes);
    set(hash[0], hash[1], at);
  }

  private void whole(long value, int at) {
    set(value < 0 ? -1 : 0, value, at);
  }

  private void set(long high, long low, int at) {
    keys[0][at] = high;
    keys[1][at] = low;
  }
}
