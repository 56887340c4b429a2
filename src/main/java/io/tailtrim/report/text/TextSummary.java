package io.tailtrim.report.text;

import io.tailtrim.report.ComparisonWords;
import io.tailtrim.report.EffectFormat;
import io.tailtrim.report.Lead;
import io.tailtrim.report.Numbers;
import io.tailtrim.report.RowLines;
import io.tailtrim.report.TerminalText;
import io.tailtrim.report.Warnings;
import io.tailtrim.report.Wording;
import io.tailtrim.result.Analysis;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.Findings;
import io.tailtrim.result.Listing;
import io.tailtrim.result.RowCounts;
import io.tailtrim.result.Warning;
import io.tailtrim.study.ColumnOptions;
import io.tailtrim.study.EstimatorOptions;
import io.tailtrim.study.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Many analyses for a terminal: a table for each outcome, with each warning explained once. */
final class TextSummary {
  private static final int MOST_ESTIMATORS = 3;
  private static final int MOST_NOTES = 5;
  private static final int NAME_LENGTH = 25;

  private final Findings findings;
  private final Settings settings;
  private final List<Warning> warnings;
  private final List<Estimate> shown;

  /** Whether each estimate needs a line with its estimator's name. */
  private final boolean stacked;

  private final StringBuilder text = new StringBuilder();

  private TextSummary(Findings findings) {
    this.findings = findings;
    settings = findings.settings();
    warnings = Warnings.across(findings.analyses(), settings);
    shown = findings.analyses().stream().flatMap(analysis -> shown(analysis).stream()).toList();
    stacked = shown.stream().map(Estimate::estimator).distinct().count() > 1;
  }

  static String render(Findings findings) {
    TextSummary summary = new TextSummary(findings);
    summary.heading();
    summary.warnings();
    summary.tables();
    summary.footnotes();
    return summary.text.toString();
  }

  /** Every estimate if they are few, else the recommended one and the paper's. */
  private List<Estimate> shown(Analysis analysis) {
    return analysis.estimates().size() <= MOST_ESTIMATORS
        ? analysis.estimates()
        : Stream.concat(analysis.quoted().stream(), new Lead(analysis, settings).paper().stream())
            .toList();
  }

  private void heading() {
    text.append(TerminalText.wrap("", Wording.title(findings), 2));
    List<Analysis> answered = findings.analyses().stream().filter(a -> a.error() == null).toList();
    if (!shown.isEmpty()) {
      ComparisonWords comparison =
          new ComparisonWords(
              settings.get(EstimatorOptions.SCALE),
              answered.stream().allMatch(a -> ComparisonWords.of(a, settings).risks()));
      String method =
          stacked
              ? comparison.contrast() + ". A star marks the one to quote."
              : comparison.method(shown.get(0));
      text.append(TerminalText.wrap("", method, 0));
    }
    answered.stream()
        .flatMap(analysis -> new Lead(analysis, settings).reason().stream())
        .distinct()
        .limit(MOST_NOTES)
        .forEach(reason -> line(reason.label(), reason.text()));
    text.append('\n');
  }

  private void warnings() {
    warnings.forEach(w -> text.append(TextReport.warning("Warning " + letter(w.code()), w)));
    text.append(warnings.isEmpty() ? "" : "\n");
  }

  private void tables() {
    Optional<String> heading = Wording.rowHeading(settings);
    if (heading.isEmpty()) {
      table("outcome", findings.analyses(), false);
      return;
    }
    Map<String, List<Analysis>> byOutcome = Wording.byOutcome(findings);
    byOutcome.forEach(
        (outcome, analyses) -> {
          if (byOutcome.size() > 1) {
            text.append(TerminalText.wrap("Outcome ", outcome, 2));
          }
          table(heading.get(), analyses, true);
        });
  }

  /** Outcomes have their own units, so only the rows of one outcome share a precision. */
  private void table(String heading, List<Analysis> analyses, boolean oneOutcome) {
    String level = Numbers.level(settings.get(EstimatorOptions.LEVEL));
    TextTable table =
        new TextTable(
            TerminalText.shorten(heading, NAME_LENGTH),
            "estimate",
            level + " low",
            level + " high",
            "p",
            "rows",
            "treated",
            warnings.isEmpty() ? "" : "warnings");
    EffectFormat shared =
        EffectFormat.of(analyses.stream().flatMap(a -> a.estimates().stream()).toList());
    for (Analysis analysis : analyses) {
      EffectFormat format = oneOutcome ? shared : EffectFormat.of(analysis.estimates());
      Estimate quoted = analysis.quoted().orElse(null);
      List<String> cells = cells(Wording.rowName(analysis, settings), quoted, format);
      if (stacked && analysis.error() == null) {
        Collections.fill(cells.subList(1, cells.size()), "");
      }
      RowCounts rows = analysis.rows();
      cells.add(Numbers.count(rows == null ? null : rows.used()));
      cells.add(Numbers.count(rows == null ? null : rows.treated()));
      cells.add(letters(analysis));
      table.add(cells.toArray(String[]::new));
      for (Estimate estimate : stacked ? shown(analysis) : List.<Estimate>of()) {
        String name = (estimate.equals(quoted) ? "* " : "  ") + estimate.estimator();
        table.add(cells(name, estimate, format).toArray(String[]::new));
      }
    }
    text.append(table.fitted("treated", "p")).append('\n');
  }

  private static List<String> cells(String name, Estimate estimate, EffectFormat format) {
    List<String> cells = new ArrayList<>(List.of(TerminalText.shorten(name, NAME_LENGTH)));
    cells.addAll(
        estimate == null
            ? Collections.nCopies(4, Numbers.NONE)
            : List.of(
                format.value(estimate.estimate()),
                format.value(estimate.ciLow()),
                format.value(estimate.ciHigh()),
                Numbers.pValue(estimate.pValue())));
    return cells;
  }

  private void footnotes() {
    List<Analysis> analyses = findings.analyses();
    failures();
    if (stacked) {
      text.append(TextReport.estimands(shown));
    }
    if (!settings.has(ColumnOptions.CONTROL)) {
      analyses.stream()
          .filter(analysis -> analysis.error() == null)
          .map(analysis -> Wording.arms(analysis.treatment()))
          .distinct()
          .forEach(arms -> line("Arms", arms));
    }
    text.append(TextReport.labelled(RowLines.design(settings)));
    long incomplete =
        analyses.stream().filter(a -> a.rows() != null && a.rows().dropped() > 0).count();
    if (incomplete > 0) {
      line(
          "Rows",
          "Rows with a missing value%s were dropped in %d of %d analyses."
              .formatted(
                  settings.has(ColumnOptions.WEIGHTS) ? " or weight 0" : "",
                  incomplete,
                  analyses.size()));
    }
    notes();
    line(
        "More",
        "--json and --output DIR give every estimator, mean and note of each analysis."
            + (analyses.stream().anyMatch(a -> a.estimates().size() > MOST_ESTIMATORS)
                ? " Name up to "
                    + MOST_ESTIMATORS
                    + " in --estimators to see them side by side here."
                : ""));
  }

  /** Why each estimate is missing, said once where all of a subgroup's outcomes fail alike. */
  private void failures() {
    record Failure(String group, String reason) {}
    findings.analyses().stream()
        .filter(analysis -> new Lead(analysis, settings).estimate().isEmpty())
        .collect(
            Collectors.groupingBy(
                a -> new Failure(a.group(), new Lead(a, settings).absence()),
                LinkedHashMap::new,
                Collectors.toList()))
        .forEach((failure, failed) -> line("No estimate", names(failed) + ": " + failure.reason()));
  }

  private String names(List<Analysis> ofOneGroup) {
    Analysis first = ofOneGroup.get(0);
    if (settings.has(ColumnOptions.CONTROL)) {
      return Listing.of(ofOneGroup.stream().map(a -> Wording.name(a, settings)).toList());
    }
    return settings.has(ColumnOptions.BY)
            && ofOneGroup.size() == settings.get(ColumnOptions.OUTCOME).size()
        ? settings.get(ColumnOptions.BY) + " = " + Wording.group(first)
        : ofOneGroup.stream().map(Analysis::outcome).collect(Collectors.joining(", "))
            + Wording.where(first, settings);
  }

  /** The notes that several analyses share, or all notes when they are few. */
  private void notes() {
    Map<String, List<Analysis>> noted = new LinkedHashMap<>();
    for (Analysis analysis : findings.analyses()) {
      for (String note : analysis.notes()) {
        noted.computeIfAbsent(note, n -> new ArrayList<>()).add(analysis);
      }
    }

    noted.entrySet().stream()
        .sorted(Comparator.comparingInt(note -> -note.getValue().size()))
        .limit(MOST_NOTES)
        .forEach(note -> line("Note", scope(note.getValue()) + note.getKey()));
    if (noted.size() > MOST_NOTES) {
      line("Note", "and " + Numbers.count(noted.size() - MOST_NOTES, "other note"));
    }
  }

  private String scope(List<Analysis> analyses) {
    if (analyses.size() == findings.analyses().size()) {
      return "";
    }
    return analyses.size() == 1
        ? Wording.name(analyses.get(0), settings) + ": "
        : "In " + analyses.size() + " analyses: ";
  }

  private String letters(Analysis analysis) {
    return Warnings.of(analysis).stream()
        .map(warning -> letter(warning.code()))
        .distinct()
        .sorted()
        .collect(Collectors.joining(" "));
  }

  private String letter(Warning.Code code) {
    return Character.toString('A' + warnings.stream().map(Warning::code).toList().indexOf(code));
  }

  private void line(String label, String content) {
    text.append(TextReport.labelled(label, content));
  }
}
