package io.tailtrim.sample;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * A window on a few hundred rows of one arm, small enough to stay in the processor's cache while
 * every summary of a pass reads it. Arrays that it hands out start at its first row, may be longer
 * than {@link #size}, and are reused once the window moves.
 */
public final class Tile {
  public static final int CAPACITY = 512;

  /** Something computed from a tile once, however many summaries ask for it. */
  public interface Derived<T> extends Serializable {
    T compute(Tile tile);
  }

  private record Recoding(String[] levels, int[] values) {}

  private final List<double[]> pool = new ArrayList<>();
  private final IdentityHashMap<Derived<?>, Object> derived = new IdentityHashMap<>();
  private final IdentityHashMap<Map<String, Integer>, Recoding> recodings = new IdentityHashMap<>();
  private int lent;
  private Block block;
  private int from;
  private int size;
  private boolean treated;

  Tile() {}

  /** Shows each part of the run in turn. */
  void slide(Block over, Block.Run run, Runnable reader) {
    block = over;
    treated = run.treated;
    for (from = run.from; from < run.to; from += CAPACITY) {
      size = Math.min(CAPACITY, run.to - from);
      lent = 0;
      derived.clear();
      reader.run();
    }
  }

  public int size() {
    return size;
  }

  public boolean treated() {
    return treated;
  }

  /** Working space with arbitrary contents. */
  public double[] scratch() {
    if (lent == pool.size()) {
      pool.add(new double[CAPACITY]);
    }
    return pool.get(lent++);
  }

  public double[] constant(double value) {
    double[] values = scratch();
    Arrays.fill(values, 0, size, value);
    return values;
  }

  /** The shared value, which callers must not change. */
  @SuppressWarnings("unchecked") // Each value was computed by its own key.
  public <T> T get(Derived<T> key) {
    T value = (T) derived.get(key);
    if (value == null) {
      value = key.compute(this);
      derived.put(key, value);
    }
    return value;
  }

  /** A copy of a numeric column as (x - center) * scale. */
  public double[] numbers(int column, double center, double scale) {
    return shifted(block.numbers[column], center, scale);
  }

  /** A copy of an outcome as y - center. */
  public double[] outcomes(int outcome, double center) {
    return shifted(block.outcomes[outcome], center, 1);
  }

  private double[] shifted(double[] column, double center, double scale) {
    double[] values = scratch();
    // Copy first: the JIT vectorises a loop only when its arrays share one index.
    System.arraycopy(column, from, values, 0, size);
    for (int i = 0, n = size; i < n; i++) {
      values[i] = (values[i] - center) * scale;
    }
    return values;
  }

  /** A categorical column with each level replaced by its number in the map, or by -1. */
  int[] recode(int column, Map<String, Integer> numbering) {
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
    int[] result = new int[size];
    for (int i = 0; i < size; i++) {
      result[i] = values[codes[from + i]];
    }
    return result;
  }

  public double number(int column, int row) {
    return block.numbers[column][from + row];
  }

  public double outcome(int outcome, int row) {
    return block.outcomes[outcome][from + row];
  }

  String level(int column, int row) {
    return block.levels[column][block.codes[column][from + row]];
  }

  /** The row's id values, any of which may be null. */
  public String[] ids(int row) {
    return Arrays.stream(block.ids).map(column -> column[from + row]).toArray(String[]::new);
  }

  /** Tells the row from its exact copies. No estimate depends on it. */
  public long position(int row) {
    return block.firstRow + from + row;
  }
}
