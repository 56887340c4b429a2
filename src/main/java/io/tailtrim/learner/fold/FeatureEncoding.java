package io.tailtrim.learner.fold;

import io.tailtrim.learner.FeatureRows;
import io.tailtrim.learner.surface.LevelEffects;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How covariates become features: first the numbers, then an indicator for each common level. The
 * encoding uses no treatment or outcome, so all the folds share it.
 *
 * @param centers subtracted before a number is cut to single precision, so that 1e9 + x does not
 *     lose x
 * @param scales the median distance of each number from its center, by which it is divided
 * @param levels the levels of each category, the commonest first
 */
record FeatureEncoding(double[] centers, double[] scales, List<List<String>> levels)
    implements Serializable {
  /** The most indicators that one category gets. Changing it would break saved models. */
  static final int MOST_INDICATORS = 32;

  /** The largest size of a feature, which keeps the square of a product of three cubes finite. */
  private static final double FARTHEST = 1e15;

  private static final int ROWS_FOR_SCALES = 1_024;

  /** Finds the encoding of rows that are in random order, so that the first are a sample of all. */
  static FeatureEncoding of(DrawnRows rows) {
    double[] centers = new double[rows.numbers.length];
    double[] scales = new double[centers.length];
    for (int j = 0; j < centers.length; j++) {
      double center = median(Arrays.stream(rows.numbers[j]).filter(x -> !Double.isNaN(x)), 0);
      centers[j] = center;
      scales[j] =
          median(
              Arrays.stream(rows.numbers[j])
                  .map(x -> Math.abs(x - center))
                  .filter(d -> d > 0 && Double.isFinite(d)),
              1);
    }
    return new FeatureEncoding(
        centers,
        scales,
        IntStream.range(0, rows.codes.length)
            .mapToObj(c -> byFrequency(rows.codes[c], rows.levels[c]))
            .toList());
  }

  private static double median(DoubleStream values, double ofNone) {
    double[] sorted = values.limit(ROWS_FOR_SCALES).sorted().toArray();
    return sorted.length == 0 ? ofNone : sorted[sorted.length / 2];
  }

  private static List<String> byFrequency(short[] codes, String[] labels) {
    int[] counts = new int[labels.length];
    // Equally common levels keep the order in which the rows show them, so their names do not
    // matter.
    List<Short> shown = new ArrayList<>();
    for (short code : codes) {
      if (counts[code]++ == 0) {
        shown.add(code);
      }
    }
    return shown.stream()
        .sorted(Comparator.comparingInt(code -> -counts[code]))
        .map(code -> labels[code])
        .toList();
  }

  /** Encodes the chosen rows of these covariates, in the order given. */
  FeatureRows encode(double[][] numbers, short[][] codes, String[][] labels, int[] rows) {
    List<float[]> columns = new ArrayList<>();
    for (int j = 0; j < centers.length; j++) {
      columns.add(standardised(numbers[j], rows, centers[j], scales[j]));
    }
    int[][] ranks = new int[levels.size()][];
    for (int c = 0; c < ranks.length; c++) {
      ranks[c] = ranks(levels.get(c), codes[c], labels[c], rows);
      columns.addAll(indicators(ranks[c], levels.get(c).size()));
    }
    return new FeatureRows(columns.toArray(float[][]::new), ranks, null, 0, rows.length);
  }

  private static float[] standardised(double[] numbers, int[] rows, double center, double scale) {
    float[] column = new float[rows.length];
    for (int i = 0; i < rows.length; i++) {
      double value = (numbers[rows[i]] - center) / scale;
      column[i] =
          (float) (Math.abs(value) > FARTHEST ? Math.copySign(FARTHEST, value) : value) + 0f;
    }
    return column;
  }

  /** Encodes one row. */
  FeatureRows encodeRow(double[] numbers, String[] labels) {
    return encode(
        Arrays.stream(numbers).mapToObj(value -> new double[] {value}).toArray(double[][]::new),
        new short[labels.length][1],
        Arrays.stream(labels).map(label -> new String[] {label}).toArray(String[][]::new),
        new int[1]);
  }

  private static int[] ranks(List<String> known, short[] codes, String[] labels, int[] rows) {
    Map<String, Integer> positions = new HashMap<>();
    known.forEach(level -> positions.put(level, positions.size()));
    int[] byCode =
        Arrays.stream(labels)
            .mapToInt(label -> positions.getOrDefault(label, FeatureRows.UNSEEN))
            .toArray();
    return Arrays.stream(rows).map(row -> byCode[codes[row]]).toArray();
  }

  /** How many features a category with this many levels becomes. */
  static int indicatorCount(int levelCount) {
    return levelCount == 2 ? 1 : Math.min(MOST_INDICATORS, levelCount);
  }

  private static List<float[]> indicators(int[] ranks, int levelCount) {
    float[][] indicators = new float[indicatorCount(levelCount)][ranks.length];
    for (int i = 0; i < ranks.length; i++) {
      if (ranks[i] != FeatureRows.UNSEEN && ranks[i] < indicators.length) {
        indicators[ranks[i]][i] = 1;
      }
    }
    return List.of(indicators);
  }

  /**
   * Shifts of 0 for each category that has more levels than indicators: one set that the arms share
   * and, with several arms, one set by arm.
   */
  List<LevelEffects> levelEffects(int arms) {
    return IntStream.range(0, levels.size())
        .filter(c -> levels.get(c).size() > MOST_INDICATORS)
        .boxed()
        .flatMap(
            c ->
                IntStream.of(1, arms)
                    .distinct()
                    .mapToObj(by -> LevelEffects.none(c, levels.get(c).size(), by)))
        .toList();
  }
}
