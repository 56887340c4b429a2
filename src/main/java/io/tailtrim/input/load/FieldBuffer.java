package io.tailtrim.input.load;

import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Holds one field's values for the rows of the block being built. */
interface FieldBuffer {
  /** Copies the value out, because Spark reuses the row. */
  void read(InternalRow row, int at);

  default void read(ColumnarBatch batch, int from, int count, int at) {
    for (int i = 0; i < count; i++) {
      read(batch.getRow(from + i), at + i);
    }
  }
}
