package io.tailtrim.source.stored;

import java.io.Serializable;
import java.util.Map;

/**
 * One column, as its file describes it.
 *
 * @param labels the label of each code, except the codes that the file declares missing
 */
public record Variable(String name, Type type, Map<String, String> labels) implements Serializable {

  /** What the values are. Dates count days since 1970, and times seconds. */
  public enum Type {
    INTEGER,
    FLOAT,
    DOUBLE,
    DATE,
    TIME,
    TEXT;

    boolean isNumber() {
      return this == INTEGER || this == FLOAT || this == DOUBLE;
    }
  }
}
