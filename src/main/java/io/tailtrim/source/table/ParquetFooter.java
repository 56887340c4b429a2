package io.tailtrim.source.table;

import io.tailtrim.source.table.PartSchemas.Stored;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.types.DataType;

/** A Parquet file's columns, converted one by one so that one odd type does not hide the rest. */
final class ParquetFooter {
  private ParquetFooter() {}

  static List<Stored> columns(
      Path file, Configuration conf, ParquetToSparkSchemaConverter converter) throws IOException {
    try (ParquetFileReader reader = ParquetFileReader.open(HadoopInputFile.fromPath(file, conf))) {
      return reader.getFileMetaData().getSchema().getFields().stream()
          .map(field -> stored(field, converter))
          .toList();
    }
  }

  private static Stored stored(Type field, ParquetToSparkSchemaConverter converter) {
    DataType type = sparkType(field, converter);
    if (type == null) {
      String stored = Objects.toString(field.getLogicalTypeAnnotation(), "of a nested type");
      return new Stored(field.getName(), null, stored, List.of());
    }
    List<Nanoseconds> nanos = nanoseconds(field, List.of()).toList();
    if (nanos.isEmpty()) {
      return Stored.of(field.getName(), type);
    }
    String stored =
        field.isPrimitive()
            ? (nanos.get(0).instant() ? "timestamp" : "timestamp_ntz") + " in nanoseconds"
            : type.catalogString() + " with nanoseconds";
    return new Stored(field.getName(), type.asNullable(), stored, nanos);
  }

  private static DataType sparkType(Type field, ParquetToSparkSchemaConverter converter) {
    try {
      DataType type = converter.convert(new MessageType("file", field)).fields()[0].dataType();
      // Spark 4 has a type for a time of day, but refuses a file that has one.
      return type.catalogString().contains("time(") ? null : type;
    } catch (Exception e) { // Scala throws the checked AnalysisException undeclared.
      if (e instanceof AnalysisException) {
        return null;
      }
      throw e;
    }
  }

  /**
   * Finds a field's timestamps in nanoseconds, but not in lists and maps, which no study can use.
   */
  private static Stream<Nanoseconds> nanoseconds(Type field, List<String> parents) {
    List<String> path = new ArrayList<>(parents);
    path.add(field.getName());
    if (field.isRepetition(Type.Repetition.REPEATED)) {
      return Stream.empty();
    }
    if (!field.isPrimitive()) {
      return field.asGroupType().getFields().stream().flatMap(inner -> nanoseconds(inner, path));
    }
    return field.getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation time
            && time.getUnit() == TimeUnit.NANOS
        ? Stream.of(new Nanoseconds(path, time.isAdjustedToUTC()))
        : Stream.empty();
  }
}
