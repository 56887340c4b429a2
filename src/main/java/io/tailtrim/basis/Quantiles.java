package io.tailtrim.basis;

import io.tailtrim.linalg.Moments;
import io.tailtrim.notation.Point;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.RankBins;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Exact quantiles of a column, by R's default rule. Histograms narrow a window around each wanted
 * rank until it holds one value, so no row moves and the partitioning cannot matter.
 */
final class Quantiles {

  /** The values of a column from low to high, as longs that sort as they do. */
  private record Window(int column, long low, long high) implements Serializable {}

  /** Counts and ranges in equal parts of a window. */
  static final class Histogram implements Summary<Histogram> {
    private final transient Window window;
    private final RankBins bins;
    private long count;

    private Histogram(Window window) {
      this.window = window;
      bins = new RankBins(window.low, window.high);
    }

    @Override
    public void add(Tile tile) {

      for (int i = 0; i < tile.size(); i++) {
        double x = tile.number(window.column, i);
        long at = RankBins.sortable(x);
        if (!Double.isNaN(x) && at >= window.low && at <= window.high) {
          bins.add(at);
          count++;
        }
      }
    }

    @Override
    public void merge(Histogram other) {
      bins.merge(other.bins);
      count += other.count;
    }
  }

  private final Rows rows;
  private final Map<Window, Pass<Histogram>> histograms = new HashMap<>();

  private Quantiles(Rows rows) {
    this.rows = rows;
  }

  /** The values that cut the column's rows into so many equal parts. */
  static Pass<double[]> of(Rows rows, int column, int parts) {
    Moments x = rows.profile().number(column);
    if (!x.varies()) {
      return Pass.of(new double[0]);
    }
    return new Quantiles(rows).equalParts(window(column, x), x.count(), parts);
  }

  /** The same, among only the rows whose values lie in a range. */
  static Pass<double[]> within(Rows rows, int column, Moments range, int parts) {
    Quantiles search = new Quantiles(rows);
    Window window = window(column, range);
    return search
        .histogram(window)
        .then(inside -> search.equalParts(window, inside.count, inside.count == 0 ? 1 : parts));
  }

  /** Where each of these points lies. The column must have a value. */
  static Pass<double[]> of(Rows rows, int column, List<Point> points) {
    Moments x = rows.profile().number(column);
    Quantiles search = new Quantiles(rows);
    return all(
        points.stream()
            .map(
                point ->
                    point.quantile()
                        ? search.quantile(window(column, x), x.count(), point.at())
                        : Pass.of(point.at())));
  }

  private static Window window(int column, Moments range) {
    return new Window(column, RankBins.sortable(range.min()), RankBins.sortable(range.max()));
  }

  private static Pass<double[]> all(Stream<Pass<Double>> values) {
    return Pass.all(values.toList())
        .map(found -> found.stream().mapToDouble(Double::doubleValue).toArray());
  }

  private Pass<double[]> equalParts(Window window, long count, int parts) {
    return all(
        IntStream.range(1, parts).mapToObj(part -> between(window, (count - 1) * part, parts)));
  }

  /**
   * Rounds as R does, because the last bit decides the interval of a value that lies on a break.
   */
  private Pass<Double> quantile(Window window, long count, double probability) {
    double place = 1 + (count - 1) * probability;
    double beyond = place - Math.floor(place);
    return at(window, (long) place - 1)
        .and(
            at(window, (long) Math.ceil(place) - 1),
            (low, high) -> low.equals(high) ? low : (1 - beyond) * low + beyond * high);
  }

  private Pass<Histogram> histogram(Window window) {
    return histograms.computeIfAbsent(window, asked -> rows.fold(() -> new Histogram(asked)));
  }

  /** At a rank that is a fraction. */
  private Pass<Double> between(Window window, long numerator, int denominator) {
    long rank = numerator / denominator;
    double beyond = (double) (numerator % denominator) / denominator;
    return at(window, rank)
        .and(at(window, beyond == 0 ? rank : rank + 1), (low, high) -> low + beyond * (high - low));
  }

  /** The value with so many of the window's below it. */
  private Pass<Double> at(Window window, long rank) {
    if (window.low == window.high) {
      return Pass.of(RankBins.value(window.low));
    }
    return histogram(window)
        .then(
            histogram -> {
              RankBins.Within next = histogram.bins.fromBelow(rank);
              return at(new Window(window.column, next.low(), next.high()), next.rank());
            });
  }
}
