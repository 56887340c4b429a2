package io.tailtrim.sample;

import io.tailtrim.linalg.Kernels;
import io.tailtrim.sample.sparse.SparseColumn;
import io.tailtrim.sample.sparse.SparseRows;
import java.io.Serializable;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A window on a few hundred rows of one arm, small enough to stay in the processor's cache while
 * every summary of a pass reads it. Rows that the view leaves out are stepped over, so tiles are
 * full however those are scattered. Arrays that it hands out start at its first row, may be longer
 * than {@link #size}, and are reused once the window moves.
 */
public final class Tile {
  public static final int CAPACITY = 512;

  /** Something computed from a tile once, however many summaries ask for it. */
  public interface Derived<T> extends Serializable {
    T compute(Tile tile);
  }

  private static final Derived<double[]> WEIGHTS =
      tile -> tile.shifted(PackedColumn.of(tile.block.weights), 0, tile.view.weightUnit());

  private record Recoding(String[] levels, int[] values) {}

  private final Scratch scratch = new Scratch();
  private final IdentityHashMap<Derived<?>, Object> derived = new IdentityHashMap<>();
  private final IdentityHashMap<Map<String, Integer>, Recoding> recodings = new IdentityHashMap<>();
  private final double[] ones = new double[CAPACITY];
  private final double[] zeros = new double[CAPACITY];
  private final int[] chosen = new int[CAPACITY];

  private View view;
  private Block block;
  private Block.Run run;
  private boolean contiguous;
  private int from;
  private int size;
  private int arm;

  Tile() {
    Arrays.fill(ones, 1);
  }

  /** Shows each part of the run in turn. */
  void slide(View of, Block over, Block.Run along, Runnable reader) {
    view = of;
    block = over;
    run = along;
    arm = view.arms().indexOf(run.arm);
    contiguous = view.seen() == View.EVERY_ROW;
    for (from = run.from; arm >= 0 && from < run.to; ) {
      int end = choose();
      scratch.clear();
      derived.clear();
      if (size > 0) {
        reader.run();
      }
      from = end;
    }
  }

  private int choose() {
    if (contiguous) {
      size = Math.min(CAPACITY, run.to - from);
      return from + size;
    }
    PackedColumn outcome = block.outcomes[view.seen()];
    int row = from;
    for (size = 0; size < CAPACITY && row < run.to; row++) {
      chosen[size] = row;
      size += Double.isNaN(outcome.get(row)) ? 0 : 1;
    }
    return row;
  }

  /** Where a row is in its block. */
  public int at(int row) {
    return contiguous ? from + row : chosen[row];
  }

  public int size() {
    return size;
  }

  /** The arm that all these rows are in; 0 is the control. */
  public int arm() {
    return arm;
  }

  /**
   * Working space with arbitrary contents. It lasts until its reader is done, or the shared value
   * that it is borrowed for has been computed and is not this array.
   */
  public double[] scratch() {
    return scratch.borrow();
  }

  /** A copy that lasts until the window moves. */
  public double[] lastingCopy(double[] values) {
    int mark = scratch.mark();
    double[] copy = scratch();
    scratch.keep(mark);
    System.arraycopy(values, 0, copy, 0, size);
    return copy;
  }

  /** Takes back the working space of a reader that is done. */
  void nextReader() {
    scratch.giveBack(0, null);
  }

  public double[] constant(double value) {
    double[] values = scratch();
    Arrays.fill(values, 0, size, value);
    return values;
  }

  /** Not to be changed. */
  public double[] ones() {
    return ones;
  }

  /** Not to be changed. */
  public double[] zeros() {
    return zeros;
  }

  /** The product, row by row. Not to be changed, as it may be a factor itself. */
  public double[] times(double[] x, double[] y) {
    if (x == ones || y == ones) {
      return x == ones ? y : x;
    }
    double[] product = scratch();
    Kernels.multiply(product, x, y, size);
    return product;
  }

  /** A function of each value. */
  public double[] map(double[] x, DoubleUnaryOperator function) {
    double[] values = scratch();
    for (int i = 0; i < size; i++) {
      values[i] = function.applyAsDouble(x[i]);
    }
    return values;
  }

  /** 1 where a value passes the test, and otherwise 0. */
  public double[] marks(double[] x, DoublePredicate test) {
    double[] values = scratch();
    for (int i = 0; i < size; i++) {
      values[i] = test.test(x[i]) ? 1 : 0;
    }
    return values;
  }

  /** x + a y, row by row. */
  public double[] plus(double[] x, double a, double[] y) {
    double[] sum = scratch();
    Kernels.addMultiple(sum, x, a, y, size);
    return sum;
  }

  /** The sampling weights v, of mean 1 over the view. Not to be changed. */
  public double[] weights() {
    return block.weights == null ? ones : get(WEIGHTS);
  }

  /** The sum of v x. */
  public double total(double[] x) {
    return Kernels.dot(weights(), x, size);
  }

  /** The shared value, which callers must not change. */
  @SuppressWarnings("unchecked") // Each value was computed by its own key.
  public <T> T get(Derived<T> key) {
    T value = (T) derived.get(key);
    if (value == null) {
      int mark = scratch.mark();
      value = key.compute(this);
      if (value instanceof double[] array) {
        scratch.giveBack(mark, array);
      } else {
        scratch.keep(mark);
      }
      derived.put(key, value);
    }
    return value;
  }

  /** A copy of a numeric column as (x - center) * scale. */
  public double[] numbers(int column, double center, double scale) {
    return shifted(block.numbers[column], center, scale);
  }

  /** Gives the reader those values of a numeric column that are not 0. */
  public void nonZeros(int column, SparseColumn.Reader reader) {
    PackedColumn packed = block.numbers[column];
    if (contiguous && packed.sparse != null) {
      packed.sparse.read(from, size, reader);
      return;
    }
    for (int i = 0; i < size; i++) {
      double value = packed.get(at(i));
      if (value != 0) {
        reader.accept(i, value);
      }
    }
  }

  /** The features of the whole block, in which {@link #at} finds a row. */
  public SparseRows features() {
    return block.features;
  }

  /** A copy of an outcome as y - center, with NaN where it was not seen. */
  public double[] outcomes(int outcome, double center) {
    return shifted(block.outcomes[outcome], center, 1);
  }

  private double[] shifted(PackedColumn column, double center, double scale) {
    double[] values = scratch();
    // Copy first: the JIT vectorises a loop only when its arrays share one index.
    copy(column, values);
    Kernels.shift(values, center, scale, size);
    return values;
  }

  /** Copies a numeric column as it is. */
  public void copy(int column, double[] into) {
    copy(block.numbers[column], into);
  }

  private void copy(PackedColumn column, double[] into) {
    if (contiguous) {
      column.copy(from, size, into);
    } else {
      column.copy(chosen, size, into);
    }
  }

  /** A categorical column with each level replaced by its number in the map, or by -1. */
  public int[] recode(int column, Map<String, Integer> numbering) {
    int[] result = new int[size];
    if (column == Layout.Variable.ARM.column()) {
      Arrays.fill(result, numbering.getOrDefault(run.arm, -1));
      return result;
    }
    String[] levels = block.levels[column];
    Recoding recoding = recodings.get(numbering);
    if (recoding == null || recoding.levels() != levels) {
      recoding =
          new Recoding(
              levels,
              Arrays.stream(levels).mapToInt(level -> numbering.getOrDefault(level, -1)).toArray());
      recodings.put(numbering, recoding);
    }
    short[] codes = block.codes[column];
    int[] values = recoding.values();
    for (int i = 0; i < size; i++) {
      result[i] = values[codes[at(i)]];
    }
    return result;
  }

  /** A block of those of these rows that pass the test. */
  Block copy(IntPredicate test) {
    int[] rows = IntStream.range(0, size).filter(test).map(this::at).toArray();
    return block.rows(rows, new Block.Run[] {new Block.Run(run.group, run.arm, 0, rows.length)});
  }

  public double number(int column, int row) {
    return block.numbers[column].get(at(row));
  }

  public double outcome(int outcome, int row) {
    return block.outcomes[outcome].get(at(row));
  }

  public String level(int column, int row) {
    return block.levels[column][block.codes[column][at(row)]];
  }

  public boolean clustered() {
    return block.clusters != null;
  }

  /** Half 0 or 1 of the row's cluster key. */
  public long cluster(int half, int row) {
    return block.clusters[half][at(row)];
  }

  /** The row's id values, any of which may be null. */
  public String[] ids(int row) {
    return Arrays.stream(block.ids).map(column -> column[at(row)]).toArray(String[]::new);
  }

  /** Tells the row from its exact copies. No estimate depends on it. */
  public long position(int row) {
    return block.firstRow + at(row);
  }
}
