package io.tailtrim.source;

import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;

/** The rows and columns that a study reads. */
public sealed interface Selection {

  SparkSession spark();

  StructType schema();

  /** Rows that Spark SQL computes. */
  record Query(Dataset<Row> frame) implements Selection {
    @Override
    public SparkSession spark() {
      return frame.sparkSession();
    }

    @Override
    public StructType schema() {
      return frame.schema();
    }
  }

  /** Rows as a source's own reader yields them, which spares starting Spark SQL. */
  record Direct(SparkSession spark, StructType schema, JavaRDD<InternalRow> rows)
      implements Selection {}
}
