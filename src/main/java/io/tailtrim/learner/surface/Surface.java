package io.tailtrim.learner.surface;

import io.tailtrim.learner.FeatureRows;
import io.tailtrim.learner.Loss;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A weighted sum of products, from which the trees start. Each product, and the sum, is held within
 * the range that it had in training, so that a cube cannot run away on a row unlike the others.
 */
public record Surface(List<Term> terms, double low, double high) implements Serializable {
  private static final double ANY = Double.MAX_VALUE;
  private static final double LEEWAY = 0.25;
  private static final int MOST_WITNESSES = 3;
  private static final int ROWS_PER_WITNESS = 300;

  record Term(FactorProduct product, double coefficient, double low, double high)
      implements Serializable {}

  /**
   * The range of some values, cut so that one outlier cannot stretch it far. It ends at most {@link
   * #LEEWAY} of its width beyond the farthest value that {@code witnesses} rows reach.
   */
  private record Range(double low, double high) {
    static Range of(double[] values, int witnesses) {
      double low = reach(values, -1, witnesses);
      double high = reach(values, 1, witnesses);
      double margin = LEEWAY * (high - low);
      return new Range(
          Math.max(reach(values, -1, 1), low - margin),
          Math.min(reach(values, 1, 1), high + margin));
    }
  }

  /** A surface whose terms and sum have no limits yet. */
  static Surface of(List<FactorProduct> products, double[] coefficients) {
    List<Term> terms = new ArrayList<>();
    for (int j = 0; j < coefficients.length; j++) {
      terms.add(new Term(products.get(j), coefficients[j], -ANY, ANY));
    }
    return new Surface(terms, -ANY, ANY);
  }

  List<FactorProduct> products() {
    return terms.stream().map(Term::product).toList();
  }

  /** The coefficients of these products; 0 for one that is not a term. */
  double[] coefficients(List<FactorProduct> products) {
    List<FactorProduct> own = products();
    return products.stream()
        .mapToInt(own::indexOf)
        .mapToDouble(j -> j < 0 ? 0 : terms.get(j).coefficient())
        .toArray();
  }

  /**
   * The same surface, held within the range that it has on these rows. Least squares can give one
   * wild outcome a product of its own, so under that loss a limit may not lie far beyond what a few
   * rows reach.
   */
  Surface heldTo(FeatureRows rows, Loss loss) {
    int witnesses =
        loss != Loss.LOGISTIC ? Math.min(MOST_WITNESSES, 1 + rows.size() / ROWS_PER_WITNESS) : 1;
    List<Term> held = new ArrayList<>();
    double[] values = new double[rows.size()];
    for (Term term : terms) {
      term.product().evaluate(rows, values);
      Range range = Range.of(values, witnesses);
      held.add(new Term(term.product(), term.coefficient(), range.low(), range.high()));
    }
    Range sums = Range.of(margins(rows), witnesses);
    return new Surface(held, sums.low(), sums.high());
  }

  double[] margins(FeatureRows rows) {
    double[] margins = new double[rows.size()];
    double[] values = new double[Math.min(rows.size(), FeatureRows.TILE_ROWS)];
    for (int from = 0; from < rows.size(); from += FeatureRows.TILE_ROWS) {
      FeatureRows tile = rows.tile(from);
      for (Term term : terms) {
        term.product().evaluate(tile, values);
        for (int i = 0; i < tile.size(); i++) {
          margins[from + i] += term.coefficient() * within(values[i], term.low(), term.high());
        }
      }
    }
    for (int i = 0; i < margins.length; i++) {
      margins[i] = within(margins[i], low, high);
    }
    return margins;
  }

  private static double within(double value, double from, double to) {
    return value < from ? from : value > to ? to : value;
  }

  /**
   * The k-th largest value if {@code side} is 1, or the k-th smallest if it is -1, where k is
   * {@code witnesses}.
   */
  private static double reach(double[] values, int side, int witnesses) {
    double[] ascending = new double[witnesses];
    Arrays.fill(ascending, -ANY);
    for (double value : values) {
      if (side * value > ascending[0]) {
        ascending[0] = side * value;
        Arrays.sort(ascending);
      }
    }
    return side * ascending[0];
  }
}
