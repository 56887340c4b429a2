package io.tailtrim.sample;

import io.tailtrim.linalg.Moments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Values of a column that lie far from all its others, as codes for "no value" do. Left in the mean
 * and the deviation, they would squeeze the other values into the last digits of a standardised
 * term.
 *
 * @param bulk the moments of the other values
 */
public record FarValues(Moments bulk, Moments far) {
  /**
   * How many of the bulk's deviations must lie between it and a far value, or one that is all
   * nines.
   */
  private static final double FAR = 100;

  private static final double FAR_FOR_NINES = 3;
  private static final double LEAST_BULK = 0.1;

  /** Codes are all of about one size, so the largest values must span few of the magnitudes. */
  private static final int MOST_MAGNITUDES = 3;

  /**
   * The moments of the values up to a lower bound, between two bounds, and from the upper one on.
   */
  static final class Split implements Summary<Split> {
    private final transient Tile.Derived<double[]> column;
    private final transient double low;
    private final transient double high;
    private final Moments[] parts = {Moments.EMPTY, Moments.EMPTY, Moments.EMPTY};

    Split(Tile.Derived<double[]> column, double low, double high) {
      this.column = column;
      this.low = low;
      this.high = high;
    }

    @Override
    public void add(Tile tile) {
      double[] values = tile.get(column);
      double[][] dealt = {tile.scratch(), tile.scratch(), tile.scratch()};
      int[] sizes = new int[parts.length];
      for (int i = 0; i < tile.size(); i++) {
        int part = values[i] <= low ? 0 : values[i] >= high ? 2 : 1;
        dealt[part][sizes[part]++] = values[i];
      }
      Arrays.setAll(parts, part -> parts[part].plus(Moments.of(dealt[part], 0, sizes[part])));
    }

    @Override
    public void merge(Split other) {
      Arrays.setAll(parts, part -> parts[part].plus(other.parts[part]));
    }

    private Optional<FarValues> ifApart(double deviations) {
      Moments bulk = parts[1];
      Moments far = parts[0].plus(parts[2]);
      double gap = Math.min(bulk.min() - parts[0].max(), parts[2].min() - bulk.max());
      return far.count() > 0
              && bulk.varies()
              && bulk.count() >= LEAST_BULK * (bulk.count() + far.count())
              && gap > deviations * Math.sqrt(bulk.variance())
          ? Optional.of(new FarValues(bulk, far))
          : Optional.empty();
    }
  }

  /** It takes a pass only where the column's moments leave room for such values. */
  public static Pass<Optional<FarValues>> of(
      Rows rows, Tile.Derived<double[]> column, Moments all) {
    List<Pass<Optional<FarValues>>> candidates = new ArrayList<>();
    long sizes = all.magnitudes() & ~1L;
    if (Long.numberOfLeadingZeros(~(sizes << Long.numberOfLeadingZeros(sizes)))
        <= MOST_MAGNITUDES) {
      for (int bit = Long.numberOfTrailingZeros(sizes) + 2; bit < Long.SIZE; bit++) {
        if ((sizes >>> (bit - 1) & 3) == 2) {
          candidates.add(split(rows, column, -Moments.magnitude(bit), Moments.magnitude(bit), FAR));
        }
      }
    }
    if (isNines(all.min()) || isNines(all.max())) {
      candidates.add(
          split(
              rows,
              column,
              isNines(all.min()) && all.min() < 0 ? all.min() : Double.NEGATIVE_INFINITY,
              isNines(all.max()) ? all.max() : Double.POSITIVE_INFINITY,
              FAR_FOR_NINES));
    }
    return Pass.all(candidates)
        .map(
            found ->
                found.stream()
                    .flatMap(Optional::stream)
                    .min(Comparator.comparingLong(f -> f.bulk().count())));
  }

  private static Pass<Optional<FarValues>> split(
      Rows rows, Tile.Derived<double[]> column, double low, double high, double deviations) {
    return rows.fold(() -> new Split(column, low, high)).map(split -> split.ifApart(deviations));
  }

  /** 99, -999 and so on. */
  private static boolean isNines(double value) {
    double next = Math.abs(value) + 1;
    return next >= 100 && next == Math.pow(10, Math.rint(Math.log10(next)));
  }

  /** The one farthest from the bulk. */
  public double farthest() {
    return far.max() - bulk.mean() > bulk.mean() - far.min() ? far.max() : far.min();
  }

  /** Whether the farthest is all nines. */
  public boolean areCodes() {
    return isNines(farthest());
  }

  /** Whether they look like mistakes, as opposed to being most of an honest column. */
  public boolean areSuspect() {
    return far.count() < bulk.count() || areCodes();
  }
}
