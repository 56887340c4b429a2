package io.tailtrim.cli;

import io.tailtrim.Study;
import io.tailtrim.UsageException;
import java.util.function.Consumer;
import picocli.CommandLine.Option;

/** The options that choose and tune the estimators. */
final class EstimatorMixin {
  @Option(
      names = "--estimators",
      order = 20,
      split = ",",
      paramLabel = "NAME",
      description = {
        "The headline first, or 'all': bias-corrected, bias-corrected-centered, bias-corrected-always, bias-corrected-fixed, tail-trimmed, ipw, hajek, hajek-att, hajek-atc, overlap, crump, capped, aipw, aipw-pooled, trim-covariate, trim-covariate-fixed, trim-covariate-few, trim-propensity, trim-propensity-few, trim-outcome."
      })
  private String[] estimators;

  @Option(
      names = "--level",
      order = 21,
      paramLabel = "P",
      description = "The confidence of the intervals (default: 0.95).")
  private Double level;

  @Option(
      names = "--trim",
      order = 22,
      paramLabel = "K",
      description = "How many rows to trim (default: ln n / 4, at least 1).")
  private Integer trim;

  @Option(
      names = "--tail-range",
      order = 23,
      split = ",",
      hideParamSyntax = true,
      paramLabel = "LO,HI",
      description = "The tail counts to try, as multiples of ln n (default: 2,16).")
  private double[] tailRange;

  @Option(
      names = "--tail-count",
      order = 24,
      paramLabel = "M",
      description = "The tail count of bias-corrected-fixed (default: 2 ln n).")
  private Integer tailCount;

  @Option(
      names = "--tail-index",
      order = 25,
      paramLabel = "HOW",
      description = "separate (default) or common to both tails.")
  private String tailIndex;

  @Option(
      names = "--pool",
      order = 26,
      paramLabel = "K",
      description = "The pool size of aipw-pooled (default: 10).")
  private Integer pool;

  @Option(
      names = "--cutoff",
      order = 27,
      paramLabel = "C",
      description = "crump keeps scores in [C, 1 - C] (default: 0.1).")
  private Double cutoff;

  @Option(
      names = "--cap",
      order = 28,
      paramLabel = "C",
      description = "capped clips scores to [C, 1 - C] (default: 0.01).")
  private Double cap;

  @Option(
      names = "--trim-lambda",
      order = 29,
      paramLabel = "L",
      description = "trim-propensity drops L n / ln n rows at each end (default: 1).")
  private Double trimLambda;

  /** A builder with these options set. */
  Study.Builder builder() {
    Study.Builder study = Study.builder();
    if (tailRange != null) {
      if (tailRange.length != 2) {
        throw new UsageException("--tail-range takes two numbers, such as 2,16.");
      }
      study.tailRange(tailRange[0], tailRange[1]);
    }
    ifGiven(estimators, study::estimators);
    ifGiven(level, study::level);
    ifGiven(trim, study::trim);
    ifGiven(tailCount, study::tailCount);
    ifGiven(tailIndex, study::tailIndex);
    ifGiven(pool, study::pool);
    ifGiven(cutoff, study::cutoff);
    ifGiven(cap, study::cap);
    ifGiven(trimLambda, study::trimLambda);
    return study;
  }

  static <T> void ifGiven(T value, Consumer<T> setter) {
    if (value != null) {
      setter.accept(value);
    }
  }
}
