package io.tailtrim.source;

import java.util.Optional;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;

/** The zeros that a text source lost by reading a column as numbers, kept in its metadata. */
public enum LostZeros {
  /** As in 02139. */
  LEADING("leadingZeros"),
  /** As in 3.10, where the column also holds 3.1. */
  TRAILING("trailingZeros");

  private final String key;

  LostZeros(String key) {
    this.key = key;
  }

  /** One value of the column that had such zeros, as it was written. */
  public Optional<String> example(Metadata column) {
    return column.contains(key) ? Optional.of(column.getString(key)) : Optional.empty();
  }

  public void record(MetadataBuilder column, String example) {
    column.putString(key, example);
  }
}
