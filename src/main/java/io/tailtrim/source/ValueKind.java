package io.tailtrim.source;

import org.apache.spark.sql.types.DataType;

/** How Spark stores a value. */
public enum ValueKind {
  DOUBLE,
  FLOAT,
  LONG,
  INT,
  SHORT,
  BYTE,
  BOOLEAN,
  DECIMAL,
  DATE,
  TIMESTAMP,
  TEXT,
  /** Bytes, structs and the like, which can only tell clusters apart. */
  OTHER;

  public static ValueKind of(DataType type) {
    return switch (type.typeName().replaceAll("[( ].*", "")) {
      case "double", "void" -> DOUBLE;
      case "float" -> FLOAT;
      case "long" -> LONG;
      case "integer" -> INT;
      case "short" -> SHORT;
      case "byte" -> BYTE;
      case "boolean" -> BOOLEAN;
      case "decimal" -> DECIMAL;
      case "date" -> DATE;
      case "timestamp", "timestamp_ntz" -> TIMESTAMP;
      case "string", "varchar", "char" -> TEXT;
      default -> OTHER;
    };
  }
}
