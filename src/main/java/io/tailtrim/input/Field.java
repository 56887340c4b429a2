package io.tailtrim.input;

import io.tailtrim.UsageException;
import java.io.Serializable;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;

/**
 * Where in a design's selection a term's values are.
 *
 * @param source the column or expression that it is read from
 */
public record Field(String name, String source, int ordinal, DataType type, Kind kind, double power)
    implements Serializable {

  /** How Spark stores the value. */
  public enum Kind {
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
    TEXT
  }

  static Field of(Term term, String source, int ordinal, DataType type) {
    Kind kind =
        switch (type instanceof DecimalType
            ? "decimal"
            : type.typeName().replaceAll("[( ].*", "")) {
          case "double", "void" -> Kind.DOUBLE;
          case "float" -> Kind.FLOAT;
          case "long" -> Kind.LONG;
          case "integer" -> Kind.INT;
          case "short" -> Kind.SHORT;
          case "byte" -> Kind.BYTE;
          case "boolean" -> Kind.BOOLEAN;
          case "decimal" -> Kind.DECIMAL;
          case "date" -> Kind.DATE;
          case "timestamp", "timestamp_ntz" -> Kind.TIMESTAMP;
          case "string", "varchar", "char" -> Kind.TEXT;
          default ->
              throw new UsageException(
                  "In "
                      + term.option()
                      + ", \""
                      + term.name()
                      + "\" has the type "
                      + type.simpleString()
                      + ". Write an expression that gives a number or a text.");
        };
    return new Field(term.name(), source, ordinal, type, kind, term.power());
  }
}
