package io.tailtrim.basis;

import io.tailtrim.DataException;
import io.tailtrim.linalg.Moments;
import io.tailtrim.notation.Intervals;
import io.tailtrim.notation.Shape;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Rows;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The intervals of a cut whose breaks come from the rows. A value beyond the fitted range counts in
 * the nearest interval.
 *
 * @param breaks the inner ones, in order. Where ties merged some, the last columns are 0
 * @param right whether an interval holds its upper break, and not its lower one
 */
record Bins(String input, List<String> names, double[] breaks, boolean right, Coding coding)
    implements Curve {

  enum Coding {
    /** An indicator for each interval. */
    INDICATORS,
    /** An indicator for each interval but the first. */
    CONTRASTS,
    /** One column, which holds the interval's number from 1. */
    NUMBER
  }

  static Pass<Basis> fit(String input, Shape.Cut cut, boolean contrasts, Rows rows, int column) {
    Moments x = rows.profile().number(column);
    String term = cut.around(input);
    Coding coding =
        cut.numbered() ? Coding.NUMBER : contrasts ? Coding.CONTRASTS : Coding.INDICATORS;
    List<String> names =
        cut.numbered()
            ? List.of(term)
            : IntStream.rangeClosed(contrasts ? 2 : 1, cut.count())
                .mapToObj(j -> term + j)
                .toList();
    Pass<double[]> inner =
        !x.varies()
            ? Pass.of(new double[0])
            : cut.breaks().isEmpty()
                ? Pass.of(equallySpaced(x, cut.count()))
                : Quantiles.of(rows, column, cut.breaks()).map(all -> inner(all, cut, x, term));
    return inner.map(breaks -> new Bins(input, names, breaks, cut.right(), coding));
  }

  private static double[] equallySpaced(Moments x, int count) {
    double width = (x.max() - x.min()) / count;
    return IntStream.range(1, count).mapToDouble(i -> x.min() + i * width).toArray();
  }

  /** R would drop the rows outside the breaks, but by now the rows have been chosen. */
  private static double[] inner(double[] all, Shape.Cut cut, Moments x, String term) {
    List<Double> breaks = DoubleStream.of(all).distinct().sorted().boxed().toList();
    Intervals intervals = new Intervals(breaks, cut.right(), cut.closed());
    for (double end : List.of(x.min(), x.max())) {
      if (intervals.indexOf(end) == Intervals.OUTSIDE) {
        throw new DataException(
            "\"%s\" has no interval for the value %s. Let the breaks run from the quantile 0 to 1 and add include.lowest = TRUE, or let them run from -Inf to Inf."
                .formatted(term, end));
      }
    }
    return breaks.subList(1, breaks.size() - 1).stream().mapToDouble(Double::doubleValue).toArray();
  }

  @Override
  public void evaluate(double x, double[] values) {
    int index = 0;
    while (index < breaks.length && (right ? x > breaks[index] : x >= breaks[index])) {
      index++;
    }
    if (coding == Coding.NUMBER) {
      values[0] = index + 1;
    } else if (coding == Coding.INDICATORS) {
      values[index] = 1;
    } else if (index > 0) {
      values[index - 1] = 1;
    }
  }
}
