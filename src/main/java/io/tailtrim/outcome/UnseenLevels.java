package io.tailtrim.outcome;

import io.tailtrim.linalg.SymmetricMatrix;
import io.tailtrim.sample.Layout;
import io.tailtrim.terms.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Gives a level that an arm never saw the mean of the arm's level effects, weighted by their rows,
 * so that no prediction depends on how the levels are named or ordered. It is a linear map of the
 * coefficients, and leaves the predictions for the arm's own rows as they are.
 */
public final class UnseenLevels {
  /** The terms of one category, and the share of the arm's weight that each has. */
  private record Category(int[] terms, double[] shares, boolean referenceSeen) {}

  private final List<Category> categories = new ArrayList<>();
  private final BitSet unseen = new BitSet();

  /** From the arm's sum of w w', whose first column holds the weight of each level. */
  UnseenLevels(Terms terms, SymmetricMatrix gram) {
    Map<Layout.Variable, List<Integer>> byCategory =
        IntStream.range(terms.denseSize(), terms.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    j -> terms.term(j).variable(), LinkedHashMap::new, Collectors.toList()));
    for (List<Integer> levels : byCategory.values()) {
      double[] shares = levels.stream().mapToDouble(j -> gram.get(j, 0) / gram.get(0, 0)).toArray();
      levels.stream().filter(j -> gram.get(j, 0) == 0).forEach(unseen::set);
      categories.add(
          new Category(
              levels.stream().mapToInt(j -> j).toArray(),
              shares,
              1 - Arrays.stream(shares).sum() > 1e-11));
    }
  }

  boolean contains(int term) {
    return unseen.get(term);
  }

  /** The coefficients that predict for every row, from those fitted in the arm. */
  public double[] fill(double[] fitted) {
    double[] filled = fitted.clone();
    for (Category category : categories) {
      double mean = 0;
      for (int l = 0; l < category.terms().length; l++) {
        mean += category.shares()[l] * fitted[category.terms()[l]];
      }
      // An unseen reference has no term, so the mean effect moves into the intercept.
      double shift = category.referenceSeen() ? 0 : mean;
      filled[0] += shift;
      for (int j : category.terms()) {
        filled[j] = (unseen.get(j) ? mean : fitted[j]) - shift;
      }
    }
    return filled;
  }

  /** The transpose: derivatives in the fitted coefficients, from those in the filled ones. */
  public double[] fold(double[] gradient) {
    double[] folded = gradient.clone();
    for (Category category : categories) {
      double byMean = category.referenceSeen() ? 0 : gradient[0];
      for (int j : category.terms()) {
        byMean += (unseen.get(j) ? gradient[j] : 0) - (category.referenceSeen() ? 0 : gradient[j]);
      }
      for (int l = 0; l < category.terms().length; l++) {
        int j = category.terms()[l];
        folded[j] = unseen.get(j) ? 0 : gradient[j] + category.shares()[l] * byMean;
      }
    }
    return folded;
  }
}
