package io.tailtrim.learner.fold;

import io.tailtrim.linalg.Gather;
import io.tailtrim.linalg.Hashing;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Rows that hold only the columns that the learner reads, with their random draws. They are never
 * changed once built.
 *
 * <p>This is a plain class, because Spark caches it and Spark 3's Kryo cannot read a record back.
 */
public final class DrawnRows implements Serializable {
  private static final int DIGIT_BITS = 11;
  private static final int DIGITS = 1 << DIGIT_BITS;

  final double[][] numbers;
  final short[][] codes;
  final String[][] levels;
  final int[] arms;
  final double[][] outcomes;

  /** The sampling weights, or null where they are equal. */
  final double[] weights;

  /** The rows' draws and units are those of {@link DrawnBlock}. */
  final long[] draws;

  final long[] units;

  DrawnRows(
      double[][] numbers,
      short[][] codes,
      String[][] levels,
      int[] arms,
      double[][] outcomes,
      double[] weights,
      long[] draws,
      long[] units) {
    this.numbers = numbers;
    this.codes = codes;
    this.levels = levels;
    this.arms = arms;
    this.outcomes = outcomes;
    this.weights = weights;
    this.draws = draws;
    this.units = units;
  }

  int size() {
    return arms.length;
  }

  /**
   * The sampling weights of some rows, scaled to a mean of 1 and rounded to single precision. The
   * rounding makes them the same in any unit.
   */
  double[] relativeWeights(int[] rows) {
    double[] own = Arrays.stream(rows).mapToDouble(i -> weights == null ? 1 : weights[i]).toArray();
    double mean = Arrays.stream(own).average().orElse(1);
    return Arrays.stream(own)
        .map(weight -> Math.max(Float.MIN_NORMAL, (float) (weight / mean)))
        .toArray();
  }

  /** The same rows with only some of the covariates, whose arrays are shared. */
  DrawnRows withCovariates(int[] numeric, int[] categorical) {
    return new DrawnRows(
        Arrays.stream(numeric).mapToObj(c -> numbers[c]).toArray(double[][]::new),
        Arrays.stream(categorical).mapToObj(c -> codes[c]).toArray(short[][]::new),
        Arrays.stream(categorical).mapToObj(c -> levels[c]).toArray(String[][]::new),
        arms,
        outcomes,
        weights,
        draws,
        units);
  }

  DrawnRows only(int[] rows) {
    long[][] random = Gather.rows(new long[][] {draws, units}, rows);
    return new DrawnRows(
        Gather.rows(numbers, rows),
        Gather.rows(codes, rows),
        levels,
        Arrays.stream(rows).map(i -> arms[i]).toArray(),
        Gather.rows(outcomes, rows),
        Gather.rows(weights, rows),
        random[0],
        random[1]);
  }

  /**
   * Joins pieces in a random order that does not depend on the partitions. It goes by a hash of the
   * draws, because a large arm keeps only its lowest draws, and its rows would all come first.
   */
  public static DrawnRows merge(List<DrawnRows> pieces) {
    DrawnRows first = pieces.get(0);
    long[] draws = pieces.stream().flatMapToLong(piece -> Arrays.stream(piece.draws)).toArray();
    int[] order = ascending(Arrays.stream(draws).map(Hashing::mix).toArray());
    long[][] random =
        Gather.rows(
            new long[][] {
              draws, pieces.stream().flatMapToLong(piece -> Arrays.stream(piece.units)).toArray()
            },
            order);
    int[] arms = pieces.stream().flatMapToInt(piece -> Arrays.stream(piece.arms)).toArray();
    String[][] levels = new String[first.levels.length][];
    Arrays.setAll(
        levels,
        c ->
            pieces.stream()
                .flatMap(piece -> Stream.of(piece.levels[c]))
                .filter(Objects::nonNull)
                .distinct()
                .sorted()
                .toArray(String[]::new));
    return new DrawnRows(
        IntStream.range(0, first.numbers.length)
            .mapToObj(j -> join(pieces, piece -> piece.numbers[j], order))
            .toArray(double[][]::new),
        Gather.rows(
            IntStream.range(0, levels.length)
                .mapToObj(c -> recode(pieces, c, levels[c], order.length))
                .toArray(short[][]::new),
            order),
        levels,
        Arrays.stream(order).map(i -> arms[i]).toArray(),
        IntStream.range(0, first.outcomes.length)
            .mapToObj(j -> join(pieces, piece -> piece.outcomes[j], order))
            .toArray(double[][]::new),
        first.weights == null ? null : join(pieces, piece -> piece.weights, order),
        random[0],
        random[1]);
  }

  /** The positions of the keys in their order as unsigned numbers, by a radix sort. */
  private static int[] ascending(long[] keys) {
    int[] order = IntStream.range(0, keys.length).toArray();
    long[] sorted = keys;
    for (int shift = 0; shift < Long.SIZE; shift += DIGIT_BITS) {
      int[] starts = new int[DIGITS + 1];
      for (long key : sorted) {
        starts[1 + ((int) (key >>> shift) & (DIGITS - 1))]++;
      }
      Arrays.setAll(starts, digit -> digit == 0 ? 0 : starts[digit] + starts[digit - 1]);
      int[] nextOrder = new int[keys.length];
      long[] nextSorted = new long[keys.length];
      for (int i = 0; i < keys.length; i++) {
        int at = starts[(int) (sorted[i] >>> shift) & (DIGITS - 1)]++;
        nextOrder[at] = order[i];
        nextSorted[at] = sorted[i];
      }
      order = nextOrder;
      sorted = nextSorted;
    }
    return order;
  }

  private static double[] join(
      List<DrawnRows> pieces, Function<DrawnRows, double[]> column, int[] order) {
    double[] joined = new double[order.length];
    int at = 0;
    for (DrawnRows piece : pieces) {
      System.arraycopy(column.apply(piece), 0, joined, at, piece.size());
      at += piece.size();
    }
    return Gather.rows(joined, order);
  }

  private static short[] recode(List<DrawnRows> pieces, int category, String[] levels, int size) {
    short[] joined = new short[size];
    int at = 0;
    for (DrawnRows piece : pieces) {
      int[] positions =
          Stream.of(piece.levels[category])
              .mapToInt(label -> label == null ? -1 : Arrays.binarySearch(levels, label))
              .toArray();
      for (short code : piece.codes[category]) {
        joined[at++] = (short) positions[code];
      }
    }
    return joined;
  }
}
