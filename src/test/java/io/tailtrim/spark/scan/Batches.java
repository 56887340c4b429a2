package io.tailtrim.spark.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Compares column batches with the rows that Spark gives by itself. */
final class Batches {
  private Batches() {}

  /** The same bytes in the same order. Returns the number of rows. */
  static int assertSparksOwn(Optional<JavaRDD<ColumnarBatch>> batches, Dataset<Row> frame) {
    List<String> rows =
        texts(batches.orElseThrow().flatMap(ColumnarBatch::rowIterator), frame.schema());
    assertThat(rows).isEqualTo(texts(frame.queryExecution().toRdd().toJavaRDD(), frame.schema()));
    return rows.size();
  }

  private static List<String> texts(JavaRDD<InternalRow> rows, StructType schema) {
    return rows.mapPartitions(
            part -> {
              UnsafeProjection bytes = UnsafeProjection.create(schema);
              return IteratorUtils.transformedIterator(part, row -> bytes.apply(row).toString());
            })
        .collect();
  }
}
