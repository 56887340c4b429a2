package io.tailtrim.diagnostic;

import io.tailtrim.linalg.Moments;
import io.tailtrim.result.Listing;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Tile;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Says in the user's own values where a number separates the arms: the rows that lie beyond one
 * arm's range, if the propensity model is certain about most of them.
 *
 * @param certain 1 in the rows that could not have been in every arm
 */
record OneArmRanges(Rows rows, Layout layout, Tile.Derived<double[]> certain) {

  /** A sentence for each such range of these numeric columns. */
  Pass<List<String>> of(List<Layout.Variable> numbers) {
    List<Pass<Optional<String>>> found = new ArrayList<>();
    for (Layout.Variable number : numbers) {
      Moments all = rows.profile().number(number.column());
      for (int arm = 0; arm < rows.arms(); arm++) {
        Moments own = rows.profile().number(number.column(), arm);
        if (own.min() > all.min()) {
          found.add(beyond(number, arm, own.min(), -1));
        }
        if (own.max() < all.max()) {
          found.add(beyond(number, arm, own.max(), 1));
        }
      }
    }
    return Pass.all(found).map(all -> all.stream().flatMap(Optional::stream).toList());
  }

  /** The rows above the arm's end for side 1, or below it for side -1. */
  private Pass<Optional<String>> beyond(Layout.Variable number, int arm, double end, int side) {
    int column = number.column();
    Tile.Derived<double[]> marks =
        tile -> tile.marks(tile.numbers(column, end, side), excess -> excess > 0);
    return Profile.of(rows, marks)
        .and(
            rows.sumOfProducts(marks, certain),
            (there, sure) -> {
              Moments values = there.number(column);
              String where =
                  values.varies()
                      ? (side > 0 ? " > " : " < ") + Listing.exact(end)
                      : " = " + Listing.exact(values.min());
              return 2 * sure > there.rows()
                  ? Optional.of(sentence(there.rows(), layout.name(number) + where, arm))
                  : Optional.empty();
            });
  }

  private String sentence(long count, String where, int absent) {
    String what =
        rows.arms() > 2
            ? (count == 1 ? "is not" : "are never")
                + " in the arm \""
                + layout.arms().labels().get(absent)
                + "\""
            : absent == 0
                ? (count == 1 ? "is treated" : "are all treated")
                : (count == 1 ? "is a control" : "are all controls");
    return "The " + Listing.rows(count) + " with " + where + " " + what + ".";
  }
}
