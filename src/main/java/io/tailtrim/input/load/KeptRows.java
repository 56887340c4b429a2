package io.tailtrim.input.load;

import io.tailtrim.input.Field;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;
import org.apache.spark.sql.vectorized.ColumnarMap;
import org.apache.spark.unsafe.types.UTF8String;

/** The rows of a column that a filter keeps, without a copy. */
public final class KeptRows extends ColumnVector {
  private static final ThreadLocal<double[]> SPACE = ThreadLocal.withInitial(() -> new double[0]);

  private final ColumnVector all;
  private final int[] rows;
  private final int count;

  /** The rows ascend, in an array as long as the whole column. */
  public KeptRows(ColumnVector all, int[] rows, int count) {
    super(all.dataType());
    this.all = all;
    this.rows = rows;
    this.count = count;
  }

  /**
   * As {@link FieldValues#numbers}. Reading all the rows and then choosing is faster than skipping.
   */
  boolean numbers(Field field, int from, int length, double[] into, int at) {
    if (length == 0) {
      return true;
    }
    int first = rows[from];
    if (SPACE.get().length < rows.length) {
      SPACE.set(new double[rows.length]);
    }
    double[] space = SPACE.get();
    if (!FieldValues.numbers(
        all, field, first, rows[from + length - 1] + 1 - first, space, first)) {
      return false;
    }
    for (int i = 0; i < length; i++) {
      into[at + i] = space[rows[from + i]];
    }
    return true;
  }

  @Override
  public boolean hasNull() {
    return all.hasNull() && IntStream.range(0, count).anyMatch(this::isNullAt);
  }

  @Override
  public int numNulls() {
    return (int) IntStream.range(0, count).filter(this::isNullAt).count();
  }

  @Override
  public boolean isNullAt(int row) {
    return all.isNullAt(rows[row]);
  }

  @Override
  public boolean getBoolean(int row) {
    return all.getBoolean(rows[row]);
  }

  @Override
  public byte getByte(int row) {
    return all.getByte(rows[row]);
  }

  @Override
  public short getShort(int row) {
    return all.getShort(rows[row]);
  }

  @Override
  public int getInt(int row) {
    return all.getInt(rows[row]);
  }

  @Override
  public long getLong(int row) {
    return all.getLong(rows[row]);
  }

  @Override
  public float getFloat(int row) {
    return all.getFloat(rows[row]);
  }

  @Override
  public double getDouble(int row) {
    return all.getDouble(rows[row]);
  }

  @Override
  public UTF8String getUTF8String(int row) {
    return all.getUTF8String(rows[row]);
  }

  @Override
  public byte[] getBinary(int row) {
    return all.getBinary(rows[row]);
  }

  @Override
  public ColumnarArray getArray(int row) {
    return all.getArray(rows[row]);
  }

  @Override
  public ColumnarMap getMap(int row) {
    return all.getMap(rows[row]);
  }

  @Override
  public Decimal getDecimal(int row, int precision, int scale) {
    return all.getDecimal(rows[row], precision, scale);
  }

  @Override
  public ColumnVector getChild(int ordinal) {
    return new KeptRows(all.getChild(ordinal), rows, count);
  }

  @Override
  public void close() {
    // The column belongs to its reader.
  }
}
