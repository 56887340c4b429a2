package io.tailtrim.analysis;

import io.tailtrim.estimator.Estimator;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.Warning;
import io.tailtrim.study.Settings;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The estimate to quote.
 *
 * @param estimator null where none has a value
 * @param reason a sentence for the reader
 */
public record Recommendation(String estimator, String reason) {
  /** The warnings under which only the spline's interval holds up, each with what it allows for. */
  private static final Map<Warning.Code, String> FOR_SPLINE =
      new EnumMap<>(
          Map.of(
              Warning.Code.CONSTANT_OUTCOME,
                  "the outcome never varies, and weighting would make an effect of that",
              Warning.Code.MODEL_MISFIT,
                  "the propensity model does not fit, and it leans least on the weights",
              Warning.Code.POOR_OVERLAP,
                  "overlap is poor, and its interval allows for what had to be extrapolated",
              Warning.Code.SMALL_ARM, "one arm is small, and it trims none of that arm's rows",
              Warning.Code.FEW_EVENTS, "events are few, and it trims none of them",
              Warning.Code.NO_TAIL_MODEL,
                  "the tails could not be modelled, and it does not rely on them",
              Warning.Code.OUTCOME_ORIGIN,
                  "the paper's estimate depends here on where the outcome's zero is, and this one does not"));

  /**
   * @param named the first estimator that the user named, or null
   * @param predicted whether the outcome's predictions come from a learner or from the user
   */
  static Recommendation of(
      Estimator named, List<Estimate> estimates, List<Warning> warnings, boolean predicted) {
    if (named != null) {
      return new Recommendation(named.label(), "It is the first estimator that you named.");
    }
    List<Recommendation> candidates = new ArrayList<>();
    if (predicted) {
      candidates.add(
          of(
              Estimator.SPLINE,
              "it builds on the predicted outcomes, and its interval allows for what had to be extrapolated"));
    }
    FOR_SPLINE.forEach(
        (code, reason) -> {
          if (warnings.stream().anyMatch(warning -> warning.code() == code)) {
            candidates.add(of(Estimator.SPLINE, reason));
          }
        });
    if (!estimates.get(0).scale().equals(Settings.Scale.DIFFERENCE.label())) {
      candidates.add(
          of(
              Estimator.AIPW,
              "it gives a ratio, and holds if either the propensity or the outcome model is right"));
      candidates.add(of(Estimator.HAJEK, "it gives a ratio from the weights alone"));
    }
    candidates.add(
        of(
            Estimator.BIAS_CORRECTED,
            candidates.isEmpty()
                ? "no check speaks against the paper's estimator here"
                : "the estimators that suit this data better have no value"));
    Stream.of(Estimator.SPLINE, Estimator.AIPW, Estimator.HAJEK)
        .forEach(other -> candidates.add(of(other, "the usual choice has no value here")));
    return candidates.stream()
        .filter(
            candidate ->
                estimates.stream()
                    .anyMatch(
                        e -> e.estimator().equals(candidate.estimator()) && e.estimate() != null))
        .findFirst()
        .orElse(new Recommendation(null, null));
  }

  /**
   * The choice where some kinds of rows have no outcome, and so only predictions can cover them.
   */
  static Recommendation despiteUnseenOutcomes(Estimator named, List<Estimate> estimates) {
    List<String> usable =
        estimates.stream().filter(e -> e.estimate() != null).map(Estimate::estimator).toList();
    return Stream.concat(
            Stream.of(named == null ? Estimator.SPLINE.label() : named.label()), usable.stream())
        .filter(usable::contains)
        .findFirst()
        .map(
            label ->
                new Recommendation(
                    label,
                    "It is recommended because some kinds of rows have no outcome, and it predicts theirs, which weights alone cannot."))
        .orElse(new Recommendation(null, null));
  }

  private static Recommendation of(Estimator estimator, String because) {
    return new Recommendation(estimator.label(), "It is recommended because " + because + ".");
  }
}
