package io.tailtrim.source.table;

import io.tailtrim.source.ColumnNames;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/**
 * A Parquet timestamp in nanoseconds, as pandas writes them. Spark can read one only as a whole
 * number, which is then turned into what Spark makes of a timestamp in microseconds.
 *
 * @param path the column's name, and those of the fields that lead to a nested timestamp
 * @param instant whether it is a moment in UTC, and not a wall clock's reading
 */
record Nanoseconds(List<String> path, boolean instant) {
  private static final String AS_LONG = "spark.sql.legacy.parquet.nanosAsLong";

  /** Copies the session to change its setting, because the caller's own must stay as it is. */
  static SparkSession sessionThatReadsThem(SparkSession spark) {
    SparkSession sibling = spark.newSession();
    spark.sessionState().conf().settings().forEach(sibling.sessionState().conf()::setConfString);
    sibling.conf().set(AS_LONG, true);
    return sibling;
  }

  Dataset<Row> convert(Dataset<Row> rows) {
    String micros = "((%1$s - pmod(%1$s, 1000)) div 1000)".formatted(quoted(path));
    Column time =
        functions.expr(
            instant
                ? "timestamp_micros(" + micros + ")"
                : "timestamp_ntz '1970-01-01 00:00:00' + interval '0.000001' second * " + micros);
    String name = path.get(0);
    return rows.withColumn(
        name,
        path.size() == 1
            ? time
            : SparkTable.column(name).withField(quoted(path.subList(1, path.size())), time));
  }

  private static String quoted(List<String> names) {
    return names.stream().map(ColumnNames::quote).collect(Collectors.joining("."));
  }
}
