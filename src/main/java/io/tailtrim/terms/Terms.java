package io.tailtrim.terms;

import io.tailtrim.linalg.Hashing;
import io.tailtrim.sample.Arms;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Tile;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The columns of a regression: the intercept, then standardised numbers, then an indicator for each
 * level that has one. Standardising makes every result independent of origin and unit.
 */
public final class Terms implements Tile.Derived<TermMatrix> {

  /**
   * One column after the intercept, whose value is (x - center) * scale.
   *
   * @param subject what advice calls it: see {@link Layout#subject}
   * @param level null for a number
   * @param reach the largest absolute value that it takes
   * @param sparse whether it is a number that is mostly 0
   */
  public record Term(
      String name,
      String subject,
      Layout.Variable variable,
      String level,
      double center,
      double scale,
      double reach,
      boolean sparse)
      implements Serializable {

    /** The indicator of one level. */
    public static Term of(Layout layout, Layout.Variable variable, String level) {
      return indicator(layout.name(variable) + "=" + level, variable, level);
    }

    private static Term indicator(String name, Layout.Variable variable, String level) {
      return new Term(name, name, variable, level, 0, 1, 1, false);
    }

    /** Its subject, in advice that holds for this one column and not for the rest of its curve. */
    public String asPart() {
      return asPart(name, subject);
    }

    /** The same for any column's name and subject. */
    public static String asPart(String name, String subject) {
      return name.equals(subject) ? name : "part of the curve in " + subject;
    }
  }

  private record Category(int column, Map<String, Integer> positions) implements Serializable {}

  /** Left behind on the driver: executors need only the arrays. */
  private final transient List<Term> terms;

  private final int size;
  private final int[] columns;
  private final double[] centers;
  private final double[] scales;

  /** The positions of the numbers whose zeros are stepped over, and of the other dense columns. */
  private final int[] sparse;

  private final int[] plain;
  private final List<Category> categories = new ArrayList<>();

  public Terms(List<Term> inAnyOrder) {
    terms = inAnyOrder.stream().sorted(Comparator.comparing(term -> term.level() != null)).toList();
    size = terms.size() + 1;
    List<Term> numbers = terms.stream().filter(term -> term.level() == null).toList();
    columns = numbers.stream().mapToInt(term -> term.variable().column()).toArray();
    centers = numbers.stream().mapToDouble(Term::center).toArray();
    scales = numbers.stream().mapToDouble(Term::scale).toArray();
    boolean enough = numbers.stream().filter(Term::sparse).count() >= Profile.LEAST_SPARSE;
    IntPredicate isSparse = j -> enough && j > 0 && term(j).sparse();
    sparse = IntStream.range(0, denseSize()).filter(isSparse).toArray();
    plain = IntStream.range(0, denseSize()).filter(isSparse.negate()).toArray();
    Map<Integer, Map<String, Integer>> positions = new LinkedHashMap<>();
    for (int j = columns.length + 1; j < size; j++) {
      positions
          .computeIfAbsent(term(j).variable().column(), c -> new HashMap<>())
          .put(term(j).level(), j);
    }
    positions.forEach((column, ofLevels) -> categories.add(new Category(column, ofLevels)));
  }

  /** The number of columns, the intercept included. */
  public int size() {
    return size;
  }

  /** The intercept and the numeric terms. */
  public int denseSize() {
    return columns.length + 1;
  }

  /** Column j, for j from 1. */
  public Term term(int j) {
    return terms.get(j - 1);
  }

  /** Every column after the intercept. */
  public List<Term> list() {
    return terms;
  }

  /** These terms, and an indicator for each arm but the control. */
  public Terms withArms(Arms arms) {
    return new Terms(
        Stream.concat(
                terms.stream(),
                IntStream.range(1, arms.size())
                    .mapToObj(
                        a ->
                            Term.indicator(
                                "arm " + arms.labels().get(a),
                                Layout.Variable.ARM,
                                arms.keys().get(a))))
            .toList());
  }

  /** The largest absolute value of any term, which is enormous where a column has far values. */
  public double farthest() {
    return terms.stream().mapToDouble(Term::reach).max().orElse(1);
  }

  /** An upper bound on how far this change of coefficients moves any of a row's indices. */
  public double reach(double[] change) {
    double most = 0;
    for (int offset = 0; offset < change.length; offset += size) {
      double numeric = Math.abs(change[offset]);
      for (int j = 1; j <= columns.length; j++) {
        numeric += Math.abs(change[offset + j]) * term(j).reach();
      }
      double level = 0;
      for (int j = columns.length + 1; j < size; j++) {
        level = Math.max(level, Math.abs(change[offset + j]));
      }
      most = Math.max(most, numeric + level * categories.size());
    }
    return most;
  }

  /** Folds into the hash the row's own values of these terms. */
  public long hash(long seed, Tile tile, int row) {
    long hash = seed;
    for (int column : columns) {
      hash = Hashing.combineNumber(hash, tile.number(column, row));
    }
    for (Category category : categories) {
      hash = Hashing.combine(hash, tile.level(category.column(), row).hashCode());
    }
    return hash;
  }

  /** A hash of every row's own values. It goes column by column, which is far quicker. */
  public long[] hashes(Tile tile) {
    long[] hashes = new long[tile.size()];
    double[] values = tile.scratch();
    for (int column : columns) {
      tile.copy(column, values);
      for (int i = 0; i < hashes.length; i++) {
        hashes[i] = Hashing.combineNumber(hashes[i], values[i]);
      }
    }
    for (Category category : categories) {
      Arrays.setAll(
          hashes, i -> Hashing.combine(hashes[i], tile.level(category.column(), i).hashCode()));
    }
    return hashes;
  }

  /** Whether its matrices are {@link SparseTermMatrix sparse}. */
  public boolean isSparse() {
    return sparse.length > 0;
  }

  @Override
  public TermMatrix compute(Tile tile) {
    return isSparse()
        ? beside(tile, 0)
        : new TermMatrix(tile, plainColumns(tile), indicators(tile));
  }

  /** The matrix with so many further columns after the terms, whose entries the caller adds. */
  public SparseTermMatrix beside(Tile tile, int further) {
    double[] bases = new double[size + further];
    SparseTermMatrix matrix =
        new SparseTermMatrix(tile, plainColumns(tile), plain, denseSize(), indicators(tile), bases);
    for (int j : sparse) {
      double scale = scales[j - 1];
      bases[j] = -centers[j - 1] * scale;
      tile.nonZeros(columns[j - 1], (row, value) -> matrix.add(row, j, value * scale));
    }
    return matrix;
  }

  private double[][] plainColumns(Tile tile) {
    double[][] dense = new double[plain.length][];
    dense[0] = tile.ones();
    for (int k = 1; k < plain.length; k++) {
      int j = plain[k] - 1;
      dense[k] = tile.numbers(columns[j], centers[j], scales[j]);
    }
    return dense;
  }

  private int[][] indicators(Tile tile) {
    int[][] indicators = new int[categories.size()][];
    Arrays.setAll(
        indicators, c -> tile.recode(categories.get(c).column(), categories.get(c).positions()));
    return indicators;
  }
}
