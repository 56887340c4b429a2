package io.tailtrim.basis;

import io.tailtrim.sample.Layout;
import java.util.List;
import java.util.stream.Stream;

/** A study's terms, before the rows have shown the levels and knots that give them columns. */
public record ModelPlan(
    List<PlannedTerm> covariates, List<PlannedTerm> outcomeCovariates, List<PlannedTerm> balance) {

  /** What the propensity and the outcome model read. */
  public List<Layout.Variable> explanatory() {
    return Stream.of(covariates, outcomeCovariates)
        .map(PlannedTerm::variables)
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  /** Whether every term is a column as it is read. */
  public boolean isPlain() {
    return models().flatMap(List::stream).allMatch(PlannedTerm::isPlain);
  }

  Stream<List<PlannedTerm>> models() {
    return Stream.of(covariates, outcomeCovariates, balance);
  }
}
