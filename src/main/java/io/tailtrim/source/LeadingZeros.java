package io.tailtrim.source;

import java.util.Optional;
import org.apache.spark.sql.types.Metadata;

/** The note in a column's metadata that its numbers were written with leading zeros. */
public final class LeadingZeros {
  /** The key under which a text source leaves one value of a numeric column, such as 02139. */
  public static final String KEY = "leadingZeros";

  private LeadingZeros() {}

  public static Optional<String> example(Metadata column) {
    return column.contains(KEY) ? Optional.of(column.getString(KEY)) : Optional.empty();
  }
}
