package io.tailtrim.result;

/**
 * One estimator's answer. Where it has none, the numbers are null and the note says why.
 *
 * @param estimand {@code ate}, {@code att}, {@code atc}, {@code ato} or {@code ate-common-support}
 * @param trimmed how many rows the estimator left out
 * @param tail null except for the tail-trimming estimators
 */
public record Estimate(
    String estimator,
    String estimand,
    Double estimate,
    Double stdError,
    Double ciLow,
    Double ciHigh,
    Double pValue,
    Long trimmed,
    Tail tail,
    String note) {

  /**
   * What was trimmed and how it was made up for.
   *
   * @param threshold the k-th largest |Z - mean Z|
   * @param m the tail count; null, like both indices, when none is admissible
   * @param leftIndex Hill's tail index; also null when the tail is tied
   */
  public record Tail(
      int k,
      double threshold,
      Integer m,
      Double leftIndex,
      Double rightIndex,
      double correction,
      Double asymptoticStdError) {}
}
