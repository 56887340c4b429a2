package io.tailtrim.source.table;

import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.file.DataFile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** The columns of a set of files, looked at file by file to learn which can be read together. */
final class PartSchemas {
  /**
   * A column as one file stores it.
   *
   * @param type null if Spark cannot read it
   * @param stored what a message calls the type
   * @param nanos the timestamps in it that Spark reads as whole numbers
   */
  record Stored(String name, DataType type, String stored, List<Nanoseconds> nanos) {
    static Stored of(String name, DataType type) {
      return new Stored(name, type.asNullable(), type.catalogString(), List.of());
    }
  }

  /** The files that store a column in one way. */
  private record Variant(Stored column, List<String> files) {
    String describe() {
      int others = files.size() - 1;
      return column.stored()
          + " in "
          + files.get(0)
          + (others == 0 ? "" : " and " + others + (others == 1 ? " other file" : " other files"));
    }
  }

  /** The ways in which each column is stored, by its name in lower case, as Spark matches names. */
  private final Map<String, Map<String, Variant>> columns = new LinkedHashMap<>();

  void add(DataFile file, List<Stored> stored) {
    for (Stored column : stored) {
      columns
          .computeIfAbsent(column.name().toLowerCase(Locale.ROOT), name -> new LinkedHashMap<>())
          .computeIfAbsent(column.stored(), type -> new Variant(column, new ArrayList<>()))
          .files()
          .add(file.name());
    }
  }

  /** Every column. One with a fault has a stand-in type, and must not be read. */
  StructType schema() {
    StructType schema = new StructType();
    for (Map<String, Variant> variants : columns.values()) {
      Stored column = first(variants);
      schema =
          schema.add(column.name(), column.type() == null ? DataTypes.StringType : column.type());
    }
    return schema;
  }

  List<Nanoseconds> nanoseconds() {
    return columns.values().stream().flatMap(v -> first(v).nanos().stream()).toList();
  }

  boolean hasFaults() {
    return columns.keySet().stream().anyMatch(name -> fault(name).isPresent());
  }

  /** Why a column cannot be read, if it cannot. */
  Optional<String> fault(String name) {
    Map<String, Variant> variants = columns.get(name.toLowerCase(Locale.ROOT));
    if (variants == null || (variants.size() == 1 && first(variants).type() != null)) {
      return Optional.empty();
    }
    String types =
        variants.values().stream().map(Variant::describe).collect(Collectors.joining(", but "));
    return Optional.of(
        "Column %s is %s%s"
            .formatted(
                SourceFailures.quote(name),
                types,
                variants.size() > 1
                    ? ". Write the files again with one type for it, or leave it out of the study."
                    : ", which Spark cannot read. Write it as a number or text, or leave it out of the study."));
  }

  private static Stored first(Map<String, Variant> variants) {
    return variants.values().iterator().next().column();
  }
}
