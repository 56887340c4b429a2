package io.tailtrim;

import io.tailtrim.result.Analysis;
import io.tailtrim.result.Estimate;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * One estimator's answer for one outcome in one subgroup. Where it has none, {@link #note} says
 * why.
 */
public final class Effect {
  private final Analysis analysis;
  private final Estimate estimate;

  Effect(Analysis analysis, Estimate estimate) {
    this.analysis = analysis;
    this.estimate = estimate;
  }

  public String outcome() {
    return analysis.outcome();
  }

  public Optional<String> group() {
    return Optional.ofNullable(analysis.group());
  }

  public String estimator() {
    return estimate.estimator();
  }

  /**
   * Whose effect this is: {@code ate}, {@code att}, {@code atc}, {@code ato} or {@code
   * ate-common-support}.
   */
  public String estimand() {
    return estimate.estimand();
  }

  public OptionalDouble estimate() {
    return optional(estimate.estimate());
  }

  public OptionalDouble stdError() {
    return optional(estimate.stdError());
  }

  public OptionalDouble ciLow() {
    return optional(estimate.ciLow());
  }

  public OptionalDouble ciHigh() {
    return optional(estimate.ciHigh());
  }

  /** Two-sided, for the hypothesis of no effect. */
  public OptionalDouble pValue() {
    return optional(estimate.pValue());
  }

  public long rowsUsed() {
    return analysis.rows().used();
  }

  public Optional<String> note() {
    return Optional.ofNullable(estimate.note());
  }

  /** The warnings on this outcome and subgroup, each as its code, a colon and its message. */
  public List<String> warnings() {
    return analysis.warnings().stream()
        .map(warning -> warning.code().label() + ": " + warning.message())
        .toList();
  }

  private static OptionalDouble optional(Double value) {
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }
}
