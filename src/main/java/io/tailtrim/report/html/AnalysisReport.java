package io.tailtrim.report.html;

import io.tailtrim.report.ComparisonWords;
import io.tailtrim.report.EffectFormat;
import io.tailtrim.report.Fact;
import io.tailtrim.report.Lead;
import io.tailtrim.report.Numbers;
import io.tailtrim.report.Warnings;
import io.tailtrim.report.Wording;
import io.tailtrim.report.chart.Html;
import io.tailtrim.result.Analysis;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.PropensityModel;
import io.tailtrim.result.Warning;
import io.tailtrim.study.Settings;
import java.util.List;

/** The part of the HTML report that is about one outcome in one subgroup. */
final class AnalysisReport {
  private static final int COEFFICIENTS_IN_VIEW = 25;
  private static final int MOST_TRIMMED_ROWS = 30;

  private AnalysisReport() {}

  /** Lists at most {@code limit} terms in any one table. */
  static Html of(Analysis analysis, Settings settings, int limit) {
    Lead lead = new Lead(analysis, settings);
    List<Fact> facts = Fact.about(analysis, settings);
    return Html.join(
        List.of(
            answer(lead),
            warnings(Warnings.of(analysis)),
            EstimatesSection.of(lead),
            facts.isEmpty() ? Html.EMPTY : Html.section("What it rests on", Html.facts(facts)),
            OverlapSection.of(analysis.overlap(), analysis.weightedFor()),
            BalanceSection.of(analysis.balance(), analysis.weightedFor(), limit),
            TailSection.of(analysis, settings, Math.min(limit, MOST_TRIMMED_ROWS)),
            model(analysis.propensity(), limit)));
  }

  static Html warnings(List<Warning> warnings) {
    return Html.join(warnings.stream().map(AnalysisReport::warning).toList());
  }

  private static Html warning(Warning warning) {
    String code = warning.code().label();
    if (!warning.slight()) {
      return Html.of("<p class='warning'><b>Warning: {}</b>{}</p>\n", code, warning.message());
    }
    String first = Warnings.firstSentence(warning);
    return Html.of(
        "<details class='slight'><summary><b>{}</b> {}</summary>{}</details>\n",
        code,
        first,
        warning.message().substring(first.length()));
  }

  private static Html answer(Lead lead) {
    Analysis analysis = lead.analysis();
    String where = Wording.where(analysis, lead.settings());
    Html remarks = lead.remarks().isEmpty() ? Html.EMPTY : Html.facts(lead.remarks());
    if (lead.estimate().isEmpty()) {
      return Html.of(
          "<div class='answer'><p>The effect on <i>{}</i>{} was <b>not estimated</b>.</p>{}{}</div>\n",
          analysis.outcome(),
          where,
          Html.caption(lead.absence()),
          remarks);
    }
    Estimate estimate = lead.estimate().orElseThrow();
    ComparisonWords comparison = lead.comparison();
    EffectFormat format = EffectFormat.of(analysis.estimates());
    int warnings = Warnings.of(analysis).size();
    return Html.of(
        "<div class='answer'><p>The estimated effect of <i>{}</i> on <i>{}</i>{} is {}<b>{}</b>, with {}.</p>{}{}</div>\n",
        Wording.treatment(List.of(analysis), lead.settings()),
        analysis.outcome(),
        where,
        comparison.isNamed()
            ? (comparison.noun().startsWith("o") ? "an " : "a ") + comparison.noun() + " of "
            : "",
        format.value(estimate.estimate()),
        estimate.ciLow() == null
            ? "no interval"
            : "a " + lead.level() + " interval from " + format.interval(estimate),
        Html.caption(
            "%s Here %s. %s"
                .formatted(
                    comparison.method(estimate),
                    Wording.arms(analysis.treatment()),
                    warnings == 0
                        ? "No warning was raised."
                        : "Read the "
                            + (warnings == 1 ? "warning" : warnings + " warnings")
                            + " below before you use it.")),
        remarks);
  }

  private static Html model(PropensityModel model, int limit) {
    if (model == null || model.column() != null) {
      return Html.EMPTY;
    }
    int terms = model.coefficients().size();
    Html table =
        Html.table(
            List.of("Term", "Coefficient", "Standard error"),
            model.coefficients().stream()
                .limit(limit)
                .map(
                    c ->
                        List.of(
                            c.term(),
                            Numbers.toPrecisionOf(c.estimate(), c.stdError()),
                            Numbers.brief(c.stdError())))
                .toList());
    return Html.section(
        "Propensity model",
        Html.caption(
            "A %s model, fitted by the %s solver%s. The log likelihood is %s.%s"
                .formatted(
                    model.link(),
                    model.solver(),
                    model.iterations() == null
                        ? ""
                        : " in " + Numbers.count(model.iterations(), "step"),
                    Numbers.fixed(model.logLikelihood(), 2),
                    terms > limit
                        ? " The first " + limit + " terms are shown; result.json has all."
                        : "")),
        model.coefficients().stream().anyMatch(c -> c.estimate() == null)
            ? Html.caption("A term with no coefficient is seen in one arm only, so none is finite.")
            : Html.EMPTY,
        Math.min(terms, limit) > COEFFICIENTS_IN_VIEW ? Html.folded("Coefficients", table) : table);
  }
}
