package io.tailtrim.screen;

import io.tailtrim.linalg.Moments;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Profile;
import io.tailtrim.terms.TermMatrix;
import io.tailtrim.terms.Terms;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One of a model's terms, centred, as a factor of the screen's curves and products.
 *
 * @param position among the model's terms
 * @param category which of the model's categories it is a level of, or -1 for a number
 * @param share of the rows that have that level
 * @param continuous whether it takes more than two values, and so can have a curve
 * @param imbalance how far apart the arms are in it, in standard deviations
 */
record ScreenedTerm(int position, int category, double share, boolean continuous, double imbalance)
    implements Serializable {
  private static final int LEAST_ROWS_AT_LEVEL = 20;

  /** In standard deviations. A few far values would otherwise be all that a product tests. */
  private static final double FARTHEST = 3;

  /** All the numbers, and the levels that are not rare. */
  static List<ScreenedTerm> of(Terms terms, Profile profile) {
    List<Layout.Variable> categories =
        terms.list().stream()
            .map(Terms.Term::variable)
            .filter(Layout.Variable::categorical)
            .distinct()
            .toList();
    return IntStream.range(1, terms.size())
        .mapToObj(
            j ->
                j < terms.denseSize()
                    ? number(j, terms.term(j), profile)
                    : level(
                        j, terms.term(j), categories.indexOf(terms.term(j).variable()), profile))
        .filter(term -> term.category < 0 || term.share * profile.rows() >= LEAST_ROWS_AT_LEVEL)
        .toList();
  }

  private static ScreenedTerm number(int position, Terms.Term term, Profile profile) {
    int column = term.variable().column();
    Moments all = profile.number(column);
    // Only a column that takes nothing but its two ends has this much variance.
    double ofTwoValues = (all.mean() - all.min()) * (all.max() - all.mean()) * all.count();
    return new ScreenedTerm(
        position,
        -1,
        0,
        all.squaredDeviations() < (1 - 1e-6) * ofTwoValues,
        Math.abs(profile.number(column, 0).mean() - all.mean()) * term.scale());
  }

  private static ScreenedTerm level(int position, Terms.Term term, int category, Profile profile) {
    int column = term.variable().column();
    double share = (double) profile.rowsAt(column, term.level()) / profile.rows();
    double amongControls = (double) profile.rowsAt(column, term.level(), 0) / profile.rows(0);
    return new ScreenedTerm(
        position,
        category,
        share,
        false,
        Math.abs(amongControls - share) / Math.sqrt(share * (1 - share)));
  }

  static double held(double z) {
    return z < -FARTHEST ? -FARTHEST : z > FARTHEST ? FARTHEST : z;
  }

  /** The standardised number, or the centred indicator. */
  double value(TermMatrix matrix, int row) {
    return category < 0
        ? matrix.dense()[position][row]
        : (matrix.indicators()[category][row] == position ? 1 : 0) - share;
  }

  /** The same as a factor of a product. */
  double factor(TermMatrix matrix, int row) {
    return continuous ? held(value(matrix, row)) : value(matrix, row);
  }
}
