package io.tailtrim.analysis;

import io.tailtrim.sample.PredictionColumns;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the screen found in the named models of one outcome in one subgroup, and so which of them
 * {@code adaptive} would learn.
 *
 * @param ofTreatment what the model of the treatment leaves out, the plainest first
 * @param ofOutcome the same for the models of the outcome
 * @param thin the models that an arm has too few rows to fit
 * @param smallestArm its rows that have the outcome
 * @param terms how many terms the model with the most has
 */
public record Screening(
    List<Gap> ofTreatment,
    List<Gap> ofOutcome,
    PredictionColumns.Models thin,
    long smallestArm,
    int terms,
    PredictionColumns.Models wanted) {

  /** A curve in one covariate, or a product of two. */
  public record Gap(List<String> covariates) {
    /** As the JSON lists it. */
    String name() {
      return String.join(":", covariates);
    }

    /** As a sentence names it. */
    String phrase() {
      return (covariates.size() == 1 ? "a curve in " : "the product of ")
          + String.join(" and ", covariates);
    }
  }

  /** For a run in which the options decide, and nothing is screened. */
  static Screening skipped(PredictionColumns.Models wanted) {
    return new Screening(List.of(), List.of(), PredictionColumns.Models.NEITHER, 0, 0, wanted);
  }

  /** Each gap once, with those that both models have first. */
  List<Gap> gaps() {
    return Stream.of(
            ofOutcome.stream().filter(ofTreatment::contains),
            ofOutcome.stream(),
            ofTreatment.stream())
        .flatMap(gaps -> gaps)
        .distinct()
        .toList();
  }
}
