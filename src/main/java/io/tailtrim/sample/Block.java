package io.tailtrim.sample;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * Some thousands of rows, column by column, sorted into runs. Never changed once built.
 *
 * <p>Plain classes and arrays, because Spark 3's Kryo cannot read a record back.
 */
public final class Block implements Serializable {
  /** One row in this many belongs to the pilot sample. */
  public static final int PILOT_STRIDE = 32;

  /** Adjacent rows that share a subgroup, an arm and a set of missing outcomes. */
  public static final class Run implements Serializable {
    final String group;
    final boolean treated;
    final long missingOutcomes;
    final int from;
    final int to;

    /** Bit j of {@code missingOutcomes} is set where outcome j has no value. */
    public Run(String group, boolean treated, long missingOutcomes, int from, int to) {
      this.group = group;
      this.treated = treated;
      this.missingOutcomes = missingOutcomes;
      this.from = from;
      this.to = to;
    }

    boolean has(int outcome) {
      return (missingOutcomes >>> outcome & 1) == 0;
    }
  }

  final long firstRow;
  final Run[] runs;
  final double[][] numbers;
  final double[][] outcomes;
  final short[][] codes;
  final String[][] levels;
  final String[][] ids;

  /**
   * Takes over the arrays.
   *
   * @param firstRow a position for the first row, unique across the sample; the others follow it
   * @param levels for each categorical column, the label of each code in this block
   */
  public Block(
      long firstRow,
      Run[] runs,
      double[][] numbers,
      double[][] outcomes,
      short[][] codes,
      String[][] levels,
      String[][] ids) {
    this.firstRow = firstRow;
    this.runs = runs;
    this.numbers = numbers;
    this.outcomes = outcomes;
    this.codes = codes;
    this.levels = levels;
    this.ids = ids;
  }

  public int size() {
    return runs.length == 0 ? 0 : runs[runs.length - 1].to;
  }

  /** This block's share of the pilot sample, which only ever supplies starting values. */
  public Block pilot() {
    int[] rows = new int[thinned(size())];
    Arrays.setAll(rows, i -> i * PILOT_STRIDE);
    Run[] thin =
        Arrays.stream(runs)
            .map(
                r -> new Run(r.group, r.treated, r.missingOutcomes, thinned(r.from), thinned(r.to)))
            .filter(r -> r.from < r.to)
            .toArray(Run[]::new);
    return new Block(
        firstRow,
        thin,
        Gather.rows(numbers, rows),
        new double[0][],
        Gather.rows(codes, rows),
        levels,
        new String[0][]);
  }

  private static int thinned(int position) {
    return (position + PILOT_STRIDE - 1) / PILOT_STRIDE;
  }

  /** A hash of the rows that ignores their order and adds up across blocks. */
  public long checksum() {
    long[] hashes = new long[size()];
    for (Run run : runs) {
      long seed = Hashing.mix(Objects.hashCode(run.group) * 2L + (run.treated ? 1 : 0));
      Arrays.fill(hashes, run.from, run.to, seed);
    }
    for (double[][] columns : List.of(numbers, outcomes)) {
      for (double[] column : columns) {
        for (int i = 0; i < hashes.length; i++) {
          hashes[i] = Hashing.combine(hashes[i], Double.doubleToRawLongBits(column[i]));
        }
      }
    }
    for (int c = 0; c < codes.length; c++) {
      for (int i = 0; i < hashes.length; i++) {
        hashes[i] = Hashing.combine(hashes[i], levels[c][codes[c][i]].hashCode());
      }
    }
    long sum = 0;
    for (long hash : hashes) {
      sum += Hashing.mix(hash);
    }
    return sum;
  }
}
