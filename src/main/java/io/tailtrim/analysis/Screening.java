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
 * @param smallestArm how many rows of the smallest arm have the outcome; 0 if nothing was screened
 * @param terms how many terms the larger of the two models has
 * @param wanted the models to take from the learner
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

  /** For a slice in which nothing is screened, as when the options decide. */
  static Screening skipped(PredictionColumns.Models wanted) {
    return new Screening(List.of(), List.of(), PredictionColumns.Models.NEITHER, 0, 0, wanted);
  }

  boolean isSkipped() {
    return smallestArm == 0;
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
