package io.tailtrim.input;

import io.tailtrim.sample.Census;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** What was met while the blocks were built, including the rows that they leave out. */
public final class Tally implements Serializable {

  /** One subgroup's rows, and how many lack each column. */
  static final class OfGroup implements Serializable {
    long read;
    final Map<String, Long> missing = new HashMap<>();
  }

  final Map<String, OfGroup> groups = new HashMap<>();
  final Set<String> treatmentLabels = new HashSet<>();
  long rowsWithoutGroup;
  private final Census census = new Census();

  OfGroup group(String label) {
    return groups.computeIfAbsent(label, group -> new OfGroup());
  }

  public Census census() {
    return census;
  }

  /** Takes in another part, and returns this. */
  public Tally merge(Tally other) {
    other.groups.forEach(
        (label, counts) -> {
          OfGroup mine = group(label);
          mine.read += counts.read;
          counts.missing.forEach((column, rows) -> mine.missing.merge(column, rows, Long::sum));
        });
    treatmentLabels.addAll(other.treatmentLabels);
    rowsWithoutGroup += other.rowsWithoutGroup;
    census.merge(other.census);
    return this;
  }
}
