package io.tailtrim.sample;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What one look at a slice tells: each column's moments or level counts, arm by arm. */
public final class Profile implements Serializable {
  private final Moments[][] numbers;
  private final Moments[] outcome = {Moments.EMPTY, Moments.EMPTY};
  private final List<Map<String, long[]>> levels = new ArrayList<>();
  private long pattern;

  Profile(int numberColumns, int categoryColumns) {
    numbers = new Moments[2][numberColumns];
    Arrays.fill(numbers[0], Moments.EMPTY);
    Arrays.fill(numbers[1], Moments.EMPTY);
    for (int c = 0; c < categoryColumns; c++) {
      levels.add(new HashMap<>());
    }
  }

  void add(
      Block.Run run, Moments[] runNumbers, Moments runOutcome, String[][] labels, int[][] counts) {
    int arm = arm(run.treated);
    addMoments(arm, runNumbers, runOutcome);
    for (int c = 0; c < counts.length; c++) {
      for (int code = 0; code < counts[c].length; code++) {
        if (counts[c][code] > 0) {
          counts(c, labels[c][code])[arm] += counts[c][code];
        }
      }
    }
    pattern += runOutcome.count() * Hashing.mix(run.missingOutcomes);
  }

  void merge(Profile other) {
    for (int arm = 0; arm < 2; arm++) {
      addMoments(arm, other.numbers[arm], other.outcome[arm]);
    }
    for (int c = 0; c < levels.size(); c++) {
      for (Map.Entry<String, long[]> level : other.levels.get(c).entrySet()) {
        long[] counts = counts(c, level.getKey());
        counts[0] += level.getValue()[0];
        counts[1] += level.getValue()[1];
      }
    }
    pattern += other.pattern;
  }

  private void addMoments(int arm, Moments[] moreNumbers, Moments moreOutcome) {
    for (int c = 0; c < moreNumbers.length; c++) {
      numbers[arm][c] = numbers[arm][c].plus(moreNumbers[c]);
    }
    outcome[arm] = outcome[arm].plus(moreOutcome);
  }

  private long[] counts(int column, String level) {
    return levels.get(column).computeIfAbsent(level, l -> new long[2]);
  }

  private static int arm(boolean treated) {
    return treated ? 1 : 0;
  }

  public long rows() {
    return rows(true) + rows(false);
  }

  public long rows(boolean treated) {
    return outcome[arm(treated)].count();
  }

  public Moments outcome() {
    return outcome[0].plus(outcome[1]);
  }

  public Moments number(int column) {
    return numbers[0][column].plus(numbers[1][column]);
  }

  public Moments number(int column, boolean treated) {
    return numbers[arm(treated)][column];
  }

  /** The levels that occur, in {@link LabelOrder}. */
  public List<String> levels(int column) {
    return LabelOrder.sort(levels.get(column).keySet());
  }

  public long rowsAt(int column, String level, boolean treated) {
    return levels.get(column).get(level)[arm(treated)];
  }

  int mostTerms() {
    return 1 + numbers[0].length + levels.stream().mapToInt(Map::size).sum();
  }

  /** Whether another outcome of the same subgroup is present in just the same rows. */
  public boolean sameRowsAs(Profile other) {
    return rows() == other.rows() && pattern == other.pattern;
  }
}
