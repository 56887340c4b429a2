package io.tailtrim.input;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/** Marks the rows of one block that lack values, and counts them by subgroup and column. */
final class MissingRows {
  private final Tally.OfGroup[] counts;
  private final short[] groupCodes;
  private final int size;
  private final boolean[] unusable;
  private final long[] missingOutcomes;
  private final Set<String> counted = new HashSet<>();

  MissingRows(Tally tally, String[] groups, short[] groupCodes, int size) {
    this.groupCodes = groupCodes;
    this.size = size;
    counts = Arrays.stream(groups).map(tally::group).toArray(Tally.OfGroup[]::new);
    unusable = new boolean[size];
    missingOutcomes = new long[size];
    for (int i = 0; i < size; i++) {
      if (groupCodes[i] == LabelBuffer.MISSING) {
        unusable[i] = true;
        tally.rowsWithoutGroup++;
      } else {
        counts[groupCodes[i]].read++;
      }
    }
  }

  void require(LabelBuffer buffer) {
    short[] codes = buffer.codes;
    for (int i = 0; i < size; i++) {
      if (codes[i] == LabelBuffer.MISSING) {
        mark(buffer.field, row -> codes[row] == LabelBuffer.MISSING, row -> unusable[row] = true);
        return;
      }
    }
  }

  void require(NumberBuffer buffer) {
    if (buffer.finish(size)) {
      mark(buffer.field, row -> Double.isNaN(buffer.values[row]), row -> unusable[row] = true);
    }
  }

  /** A row without this outcome still serves the others. */
  void allow(NumberBuffer buffer, int outcome) {
    if (buffer.finish(size)) {
      mark(
          buffer.field,
          row -> Double.isNaN(buffer.values[row]),
          row -> missingOutcomes[row] |= 1L << outcome);
    }
  }

  private void mark(Field field, IntPredicate isMissing, IntConsumer marker) {
    long[] byGroup = new long[counts.length];
    for (int i = 0; i < size; i++) {
      if (groupCodes[i] != LabelBuffer.MISSING && isMissing.test(i)) {
        marker.accept(i);
        byGroup[groupCodes[i]]++;
      }
    }
    // A column and its powers lack the same rows.
    if (counted.add(field.source())) {
      for (int g = 0; g < counts.length; g++) {
        if (byGroup[g] > 0) {
          counts[g].missing.merge(field.source(), byGroup[g], Long::sum);
        }
      }
    }
  }

  boolean isUnusable(int row) {
    return unusable[row];
  }

  long missingOutcomes(int row) {
    return missingOutcomes[row];
  }
}
