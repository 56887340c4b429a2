package io.tailtrim.report;

import io.tailtrim.result.Adaptation;
import io.tailtrim.result.Analysis;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.Sensitivity;
import io.tailtrim.study.EstimatorOptions;
import io.tailtrim.study.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The estimate that an analysis opens with, and the sentences under it. */
public record Lead(Analysis analysis, Settings settings) {
  private static final String PAPER = "bias-corrected";

  /** Those with a sensitivity analysis also model the outcome, and ipw's means are the noisiest. */
  private static final Comparator<Estimate> STEADIEST =
      Comparator.comparing((Estimate e) -> e.sensitivity() == null)
          .thenComparing(e -> e.estimator().equals("ipw"));

  /** The recommended estimate, or the first where none is, if it has a value. */
  public Optional<Estimate> estimate() {
    return analysis.quoted().filter(estimate -> estimate.estimate() != null);
  }

  /** Why there is no {@link #estimate}. */
  public String absence() {
    return analysis
        .quoted()
        .map(e -> e.estimator() + " has no value. " + Objects.requireNonNullElse(e.note(), ""))
        .orElse(Objects.requireNonNullElse(analysis.error(), "No estimator was run."));
  }

  public ComparisonWords comparison() {
    return ComparisonWords.of(analysis, settings);
  }

  public String level() {
    return Numbers.level(settings.get(EstimatorOptions.LEVEL));
  }

  /** Chaudhuri and Hill's estimate, where it was asked for and another one leads. */
  public Optional<Estimate> paper() {
    return analysis.estimates().stream()
        .filter(e -> e.estimator().equals(PAPER) && !e.equals(analysis.quoted().orElse(null)))
        .findFirst();
  }

  /** The leading estimate if it has this part, else another for its estimand that does. */
  public Optional<Estimate> sourceOf(Function<Estimate, Object> part) {
    return estimate()
        .flatMap(
            lead ->
                Stream.concat(Stream.of(lead), analysis.estimates().stream().sorted(STEADIEST))
                    .filter(e -> e.estimand().equals(lead.estimand()) && e.estimate() != null)
                    .filter(e -> part.apply(e) != null)
                    .findFirst());
  }

  /** Why it leads, the paper's estimate, the arms' means, and what would explain it away. */
  public List<Fact> remarks() {
    List<Fact> remarks = new ArrayList<>();
    reason().ifPresent(remarks::add);
    paper().ifPresent(paper -> remarks.add(new Fact("Compare", paperSentence(paper))));
    answerable().ifPresent(remarks::add);
    sourceOf(Estimate::means)
        .ifPresent(e -> remarks.add(new Fact(comparison().risks() ? "Risks" : "Means", means(e))));
    sourceOf(Estimate::sensitivity)
        .map(this::sensitivity)
        .filter(sentence -> !sentence.isEmpty())
        .ifPresent(sentence -> remarks.add(new Fact("Sensitivity", sentence)));
    return remarks;
  }

  /** Under poor overlap, the effect that the data can answer well. */
  public Optional<Fact> answerable() {
    return Optional.ofNullable(analysis.adaptation())
        .map(Adaptation::answerable)
        .map(
            e -> {
              EffectFormat format = EffectFormat.of(List.of(e));
              return new Fact(
                  "Instead",
                  "Overlap is poor. For %s (--estimand %s) the %s is %s (%s)."
                      .formatted(
                          Wording.population(e.estimand()),
                          e.estimand(),
                          comparison().noun(),
                          format.value(e.estimate()),
                          format.interval(e)));
            });
  }

  public Optional<Fact> reason() {
    return estimate().map(e -> analysis.recommendedReason()).map(why -> new Fact("Why", why));
  }

  /** What a table of the sensitivity's figures leaves unsaid. */
  public Optional<Fact> caveats() {
    return sourceOf(Estimate::sensitivity)
        .map(source -> String.join(" ", caveats(source.sensitivity())))
        .filter(sentences -> !sentences.isEmpty())
        .map(sentences -> new Fact("Sensitivity", sentences));
  }

  private String paperSentence(Estimate paper) {
    EffectFormat format = EffectFormat.of(analysis.estimates());
    return "Chaudhuri and Hill's "
        + PAPER
        + (paper.estimate() == null
            ? " has no value here."
            : ": " + format.value(paper.estimate()) + " (" + format.interval(paper) + ")");
  }

  private String means(Estimate source) {
    return "%s if treated, %s if not%s"
        .formatted(
            EffectFormat.treatedMean(source.means(), "std err "),
            EffectFormat.controlMean(source.means()),
            leads(source) ? "" : ", by " + source.estimator());
  }

  private String sensitivity(Estimate source) {
    Sensitivity found = source.sensitivity();
    String subject = leads(source) ? "this estimate" : "the " + source.estimator() + " estimate";
    List<String> sentences = new ArrayList<>();
    if (found.eValue() != null) {
      sentences.add(
          "To explain %s away, a hidden confounder would need a risk ratio of %s with both the treatment and the outcome (the E-value%s)."
              .formatted(
                  subject,
                  Numbers.brief(found.eValue()),
                  found.eValueInterval() == null
                      ? ""
                      : "; " + Numbers.brief(found.eValueInterval()) + " for the interval"));
    } else if (found.robustnessValue() != null) {
      sentences.add(
          "To explain %s away, a hidden confounder would have to account for %s of the remaining variation in both the outcome and the weights."
              .formatted(subject, Numbers.share(found.robustnessValue())));
    }
    // The note is about the weights, which an E-value does not use.
    if (found.eValue() == null || found.benchmark() != null) {
      sentences.addAll(caveats(found));
    }
    return String.join(" ", sentences);
  }

  private List<String> caveats(Sensitivity found) {
    List<String> sentences = new ArrayList<>();
    if (found.benchmark() != null) {
      sentences.add(benchmark(found.benchmark(), found.difference()));
    }
    if (found.note() != null) {
      sentences.add(found.note());
    }
    return sentences;
  }

  private String benchmark(Sensitivity.Benchmark mark, Double difference) {
    String terms = String.join(", ", mark.terms());
    if (mark.bound() != null && mark.bound() == 0) {
      return "Nothing in the %s is lost without %s, so that is no yardstick."
          .formatted(Objects.equals(mark.weightShare(), 0.0) ? "weights" : "outcome's fit", terms);
    }
    return "A confounder as strong as %s could move %s by %s."
        .formatted(
            terms,
            comparison().isRatio()
                ? "the difference, " + Numbers.brief(difference) + ","
                : "the estimate",
            mark.bound() == null ? "any amount" : "up to " + Numbers.brief(mark.bound()));
  }

  private boolean leads(Estimate estimate) {
    return estimate.equals(estimate().orElse(null));
  }
}
