package io.tailtrim.result;

import java.util.Map;

/**
 * How many rows an analysis had.
 *
 * @param missing rows with no value, by column; a row may count under several
 */
public record RowCounts(long read, long used, long treated, Map<String, Long> missing) {
  public long dropped() {
    return read - used;
  }
}
