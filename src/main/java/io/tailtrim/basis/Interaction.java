package io.tailtrim.basis;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/** The numeric columns of a term: each column of one basis times each of the next. */
public record Interaction(List<Basis> factors) implements Serializable {

  /** The first factor varies fastest, as in R. */
  List<String> names() {
    return crossed(Basis::names);
  }

  /** The same, but with each column of a curve called by the number that it is a curve in. */
  List<String> subjects() {
    return crossed(
        factor ->
            isNumbered(factor)
                ? Collections.nCopies(factor.names().size(), factor.input())
                : factor.names());
  }

  /** As the columns of a spline or a polynomial are, while those of levels say what they hold. */
  private static boolean isNumbered(Basis factor) {
    return factor instanceof Curve
        && factor.names().stream().allMatch(name -> name.matches("(?s).*\\)\\d+"));
  }

  private List<String> crossed(Function<Basis, List<String>> naming) {
    List<String> names = naming.apply(factors.get(0));
    for (Basis factor : factors.subList(1, factors.size())) {
      List<String> before = names;
      names =
          naming.apply(factor).stream()
              .flatMap(right -> before.stream().map(left -> left + ":" + right))
              .toList();
    }
    return names;
  }

  double[][] columns(NamedColumns rows) {
    double[][] product = factors.get(0).columns(rows);
    for (Basis factor : factors.subList(1, factors.size())) {
      double[][] left = product;
      double[][] right = factor.columns(rows);
      product = new double[left.length * right.length][rows.size()];
      for (int j = 0; j < product.length; j++) {
        double[] a = left[j % left.length];
        double[] b = right[j / left.length];
        for (int i = 0; i < a.length; i++) {
          product[j][i] = a[i] * b[i];
        }
      }
    }
    return product;
  }
}
