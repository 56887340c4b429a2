package io.tailtrim.sample;

import io.tailtrim.linalg.Moments;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The moments and level counts of one arm's covariates. */
final class ArmProfile implements Serializable {
  long rows;
  boolean clustered;

  /** Empty where the rows have no sampling weights. */
  Moments weights = Moments.EMPTY;

  private Moments[] numbers = {};
  private final List<Map<String, Long>> levels = new ArrayList<>();

  void add(Block block, Block.Run run) {
    ArmProfile part = new ArmProfile();
    part.rows = (long) run.to - run.from;
    part.clustered = block.clusters != null;
    part.weights =
        block.weights == null ? Moments.EMPTY : Moments.of(block.weights, run.from, run.to);
    part.numbers = new Moments[block.numbers.length];
    Arrays.setAll(part.numbers, c -> Moments.of(block.numbers(c), run.from, run.to));
    for (int c = 0; c < block.codes.length; c++) {
      long[] counts = new long[block.levels[c].length];
      for (int i = run.from; i < run.to; i++) {
        counts[block.codes[c][i]]++;
      }
      part.levels.add(new HashMap<>());
      for (int code = 0; code < counts.length; code++) {
        if (counts[code] > 0) {
          part.levels.get(c).merge(block.levels[c][code], counts[code], Long::sum);
        }
      }
    }
    merge(part);
  }

  /** The other is not used again. */
  ArmProfile merge(ArmProfile other) {
    if (rows == 0 && other.rows > 0) {
      numbers = other.numbers;
      levels.addAll(other.levels);
    } else if (other.rows > 0) {
      Arrays.setAll(numbers, c -> numbers[c].plus(other.numbers[c]));
      for (int c = 0; c < levels.size(); c++) {
        Map<String, Long> mine = levels.get(c);
        other.levels.get(c).forEach((level, count) -> mine.merge(level, count, Long::sum));
      }
    }
    rows += other.rows;
    clustered |= other.clustered;
    weights = weights.plus(other.weights);
    return this;
  }

  Moments number(int column) {
    return rows == 0 ? Moments.EMPTY : numbers[column];
  }

  Map<String, Long> levels(int column) {
    return rows == 0 ? Map.of() : levels.get(column);
  }
}
