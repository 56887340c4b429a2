package io.tailtrim.source;

import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.TableScan;
import org.apache.spark.sql.types.StructType;

/** Offers Spark SQL rows that are already in its own form. */
final class ParsedRelation extends BaseRelation implements TableScan {
  private final Selection.Direct rows;

  ParsedRelation(Selection.Direct rows) {
    this.rows = rows;
  }

  @Override
  public SQLContext sqlContext() {
    return rows.spark().sqlContext();
  }

  @Override
  public StructType schema() {
    return rows.schema();
  }

  @Override
  public boolean needConversion() {
    return false;
  }

  @Override
  @SuppressWarnings("unchecked") // Without conversion, Spark expects InternalRows under this type.
  public RDD<Row> buildScan() {
    return (RDD<Row>) (RDD<?>) rows.rows().rdd();
  }
}
