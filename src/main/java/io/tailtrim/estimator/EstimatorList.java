package io.tailtrim.estimator;

import io.tailtrim.UsageException;
import io.tailtrim.study.Choice;
import io.tailtrim.study.Settings;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The estimators that a study asks for, the headline first.
 *
 * @param notes says which ones {@code all} left out
 */
public record EstimatorList(List<Estimator> estimators, List<String> notes)
    implements Serializable {
  private static final List<Estimator> DEFAULT =
      List.of(
          Estimator.BIAS_CORRECTED,
          Estimator.BIAS_CORRECTED_CENTERED,
          Estimator.TAIL_TRIMMED,
          Estimator.IPW,
          Estimator.HAJEK,
          Estimator.AIPW,
          Estimator.AIPW_POOLED);

  public static EstimatorList of(Settings settings) {
    if (settings.estimators().isEmpty()) {
      return new EstimatorList(
          DEFAULT.stream().filter(e -> lacks(e, settings).isEmpty()).toList(), List.of());
    }
    Set<Estimator> chosen = new LinkedHashSet<>();
    Map<String, List<String>> leftOut = new LinkedHashMap<>();
    for (String name : settings.estimators()) {
      boolean all = name.strip().equalsIgnoreCase("all");
      for (Estimator estimator :
          all
              ? List.of(Estimator.values())
              : List.of(Choice.parse(Estimator.class, "--estimators", name))) {
        Optional<String> option = lacks(estimator, settings);
        if (option.isEmpty()) {
          chosen.add(estimator);
        } else if (all) {
          leftOut.computeIfAbsent(option.get(), o -> new ArrayList<>()).add(estimator.label());
        } else {
          throw new UsageException(
              "The estimator " + estimator.label() + " needs " + option.get() + ".");
        }
      }
    }
    return new EstimatorList(
        List.copyOf(chosen),
        leftOut.entrySet().stream()
            .map(
                e ->
                    "Left out for want of "
                        + e.getKey()
                        + ": "
                        + String.join(", ", e.getValue())
                        + ".")
            .toList());
  }

  private static Optional<String> lacks(Estimator estimator, Settings settings) {
    return switch (estimator.needs()) {
      case COVARIATES ->
          settings.covariates().isEmpty() && settings.outcomeCovariates().isEmpty()
              ? Optional.of("--outcome-covariates")
              : Optional.empty();
      case TRIM_COLUMN ->
          settings.trimColumn() == null ? Optional.of("--trim-column") : Optional.empty();
      case NOTHING, TAILS -> Optional.empty();
    };
  }

  /** The first estimator that trims the tails of Z. */
  public Optional<Estimator> firstOnTails() {
    return estimators.stream().filter(e -> e.needs() == Estimator.Needs.TAILS).findFirst();
  }
}
