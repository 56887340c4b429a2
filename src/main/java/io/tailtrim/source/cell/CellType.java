package io.tailtrim.source.cell;

import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** The types that a column of text can take. */
public enum CellType {
  NUMBER,
  /** 12.5% is 0.125. */
  PERCENTAGE,
  /** Whole numbers, kept exact beyond 2^53. */
  INTEGER,
  DATE,
  TIMESTAMP,
  /** A date and time without an offset, which no time zone shifts. */
  CLOCK_TIME,
  TEXT,
  /** Text in which a whole number has one spelling, so that 1 and 1.0 are the same label. */
  LABEL;

  DataType stored() {
    return switch (this) {
      case NUMBER, PERCENTAGE -> DataTypes.DoubleType;
      case INTEGER -> DataTypes.LongType;
      case DATE -> DataTypes.DateType;
      case TIMESTAMP -> DataTypes.TimestampType;
      case CLOCK_TIME -> DataTypes.TimestampNTZType;
      case TEXT, LABEL -> DataTypes.StringType;
    };
  }

  boolean isTemporal() {
    return this == DATE || this == TIMESTAMP || this == CLOCK_TIME;
  }
}
