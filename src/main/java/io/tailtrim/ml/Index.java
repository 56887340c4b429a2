package io.tailtrim.ml;

import io.tailtrim.sample.Layout;
import io.tailtrim.terms.Terms;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A linear function of a row's covariates.
 *
 * @param intercept its value where each number is at its center and each category at its reference
 */
record Index(double intercept, List<Numeric> numbers, List<Category> categories)
    implements Serializable {

  /** Adds (x - center) * scale * coefficient. */
  record Numeric(String term, double center, double scale, double coefficient)
      implements Serializable {}

  /** What each level adds; nothing where it is not listed. */
  record Category(String term, Map<String, Double> coefficients) implements Serializable {}

  /** From the coefficients that start at this offset. Terms for the arm are left to the caller. */
  static Index of(Layout layout, Terms terms, double[] coefficients, int offset) {
    List<Numeric> numbers = new ArrayList<>();
    Map<String, Category> categories = new LinkedHashMap<>();
    for (int j = 1; j < terms.size(); j++) {
      Terms.Term term = terms.term(j);
      if (term.level() == null) {
        numbers.add(
            new Numeric(term.name(), term.center(), term.scale(), coefficients[offset + j]));
      } else if (!term.variable().equals(Layout.Variable.ARM)) {
        categories
            .computeIfAbsent(
                layout.name(term.variable()), name -> new Category(name, new LinkedHashMap<>()))
            .coefficients()
            .put(term.level(), coefficients[offset + j]);
      }
    }
    return new Index(coefficients[offset], numbers, List.copyOf(categories.values()));
  }

  double at(Covariates row) {
    double index = intercept;
    for (Numeric number : numbers) {
      index +=
          number.coefficient() * ((row.number(number.term()) - number.center()) * number.scale());
    }
    for (Category category : categories) {
      index += category.coefficients().getOrDefault(row.level(category.term()), 0.0);
    }
    return index;
  }
}
