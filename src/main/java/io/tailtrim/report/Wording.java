package io.tailtrim.report;

import io.tailtrim.result.Analysis;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.Findings;
import io.tailtrim.result.Listing;
import io.tailtrim.result.Provenance;
import io.tailtrim.result.RowLoss;
import io.tailtrim.study.ColumnOptions;
import io.tailtrim.study.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** The phrases that the text result and the HTML report share. */
public final class Wording {
  private Wording() {}

  /** Whom the effect is averaged over. */
  public static String population(String estimand) {
    return switch (estimand) {
      case "ate" -> "all rows";
      case "att" -> "the treated rows";
      case "atc" -> "the control rows";
      case "ato" -> "rows weighted toward those that could be in either arm";
      case "ate-common-support" -> "the rows whose propensity is within the cutoff";
      default -> estimand;
    };
  }

  /** "ate", or "att for hajek-att; ate for the others". */
  public static String estimands(List<Estimate> estimates) {
    String usual = estimates.get(0).estimand();
    String others =
        estimates.stream()
            .filter(estimate -> !estimate.estimand().equals(usual))
            .map(estimate -> estimate.estimand() + " for " + estimate.estimator() + "; ")
            .distinct()
            .collect(Collectors.joining());
    return others.isEmpty() ? usual : others + usual + " for the rest";
  }

  public static String title(Findings findings) {
    Settings settings = findings.settings();
    List<String> outcomes = settings.get(ColumnOptions.OUTCOME);
    return "Effect of %s on %s%s"
        .formatted(
            treatment(findings.analyses(), settings),
            outcomes.size() > 3 ? outcomes.size() + " outcomes" : String.join(", ", outcomes),
            settings.has(ColumnOptions.BY) ? ", by " + settings.get(ColumnOptions.BY) : "");
  }

  /** The treatment with the arms that these analyses compare: "dose (low, high vs none)". */
  public static String treatment(List<Analysis> analyses, Settings settings) {
    List<String> arms =
        analyses.stream().map(Analysis::arm).filter(Objects::nonNull).distinct().toList();
    return settings.get(ColumnOptions.TREATMENT)
        + analyses.stream()
            .map(Analysis::treatment)
            .filter(Objects::nonNull)
            .findFirst()
            .map(first -> " (%s vs %s)".formatted(Listing.of(arms), first.control()))
            .orElse("");
  }

  /** What a result opens with if one of its outcomes lost most of its rows. */
  public static Optional<String> mostRowsDropped(Findings findings) {
    Settings settings = findings.settings();
    return byOutcome(findings).entrySet().stream()
        .map(outcome -> new RowLoss(RowLines.total(outcome.getValue()), outcome.getKey()))
        .filter(RowLoss::isMost)
        .max(Comparator.comparingDouble(RowLoss::share))
        .map(
            loss ->
                "%s of the rows were dropped from the comparison of %s on %s. %s %s"
                    .formatted(
                        Numbers.share(loss.share()),
                        treatment(findings.analyses(), settings),
                        loss.outcome(),
                        loss.count(),
                        loss.remedy(settings)));
  }

  public static Map<String, List<Analysis>> byOutcome(Findings findings) {
    return findings.analyses().stream()
        .collect(Collectors.groupingBy(Analysis::outcome, LinkedHashMap::new, Collectors.toList()));
  }

  /** The estimators' notes, each once with the estimators that share it, then the analysis's. */
  public static List<String> notes(Analysis analysis) {
    Map<String, String> estimatorsByNote = new LinkedHashMap<>();
    for (Estimate estimate : analysis.estimates()) {
      if (estimate.note() != null) {
        estimatorsByNote.merge(estimate.note(), estimate.estimator(), (a, b) -> a + ", " + b);
      }
    }
    List<String> notes = new ArrayList<>();
    estimatorsByNote.forEach((note, estimators) -> notes.add(estimators + ": " + note));
    notes.addAll(analysis.notes());
    return notes;
  }

  /** " where region = north", or nothing for the whole sample. */
  public static String where(Analysis analysis, Settings settings) {
    return !settings.has(ColumnOptions.BY)
        ? ""
        : " where " + settings.get(ColumnOptions.BY) + " = " + group(analysis);
  }

  public static String group(Analysis analysis) {
    if (analysis.group() == null) {
      return "(missing)";
    }
    return analysis.group().isBlank() ? '"' + analysis.group() + '"' : analysis.group();
  }

  /** "dose = 2". */
  public static String arm(Analysis analysis, Settings settings) {
    return settings.get(ColumnOptions.TREATMENT) + " = " + analysis.arm();
  }

  /** Whether the analysis is one of possibly several against the same control. */
  public static boolean namesArm(Analysis analysis, Settings settings) {
    return settings.has(ColumnOptions.CONTROL) && analysis.arm() != null;
  }

  /** What tells this analysis from the others of its run. */
  public static String name(Analysis analysis, Settings settings) {
    boolean oneOutcome = settings.get(ColumnOptions.OUTCOME).size() == 1;
    if (namesArm(analysis, settings)) {
      return arm(analysis, settings)
          + (oneOutcome ? "" : " on " + analysis.outcome())
          + where(analysis, settings);
    }
    return oneOutcome && settings.has(ColumnOptions.BY)
        ? settings.get(ColumnOptions.BY) + " = " + group(analysis)
        : analysis.outcome() + where(analysis, settings);
  }

  /** The same within a table that is about one outcome, or else has a row for each outcome. */
  public static String rowName(Analysis analysis, Settings settings) {
    boolean grouped = settings.has(ColumnOptions.BY);
    if (namesArm(analysis, settings)) {
      return grouped ? group(analysis) + ": " + analysis.arm() : analysis.arm();
    }
    return grouped ? group(analysis) : analysis.outcome();
  }

  /** The heading over such names, or nothing if they are the outcomes. */
  public static Optional<String> rowHeading(Settings settings) {
    Optional<String> by = Optional.ofNullable(settings.get(ColumnOptions.BY));
    return settings.has(ColumnOptions.CONTROL)
        ? Optional.of(
            by.map(name -> name + ": ").orElse("") + settings.get(ColumnOptions.TREATMENT))
        : by;
  }

  public static String arms(Analysis.Arms arms) {
    return "%s = %s is treated, %s = %s is control"
        .formatted(arms.column(), arms.treated(), arms.column(), arms.control());
  }

  /** What was guessed about the input. */
  public static List<String> inputNotes(Findings findings) {
    Provenance input = findings.input();
    return input == null || input.notes() == null ? List.of() : input.notes();
  }
}
