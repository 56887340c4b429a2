package io.tailtrim.report.html;

import io.tailtrim.report.Lead;
import io.tailtrim.report.Numbers;
import io.tailtrim.report.chart.Html;
import io.tailtrim.report.chart.LineChart;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.Tails;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The Hill plot, the estimate as trimming grows, and the rows that were trimmed. */
final class TailSection {

  private static final double FINITE_VARIANCE = 2;

  private TailSection() {}

  /** Lists at most {@code limit} trimmed rows, after its own charts and the {@code others}. */
  static Html of(Lead lead, List<Html> others, int limit) {
    List<Html> charts = new ArrayList<>();
    Tails tails = lead.analysis().tails();
    Estimate used =
        tails == null
            ? null
            : lead.estimateBy(tails.estimator()).filter(e -> e.tail() != null).orElse(null);
    if (tails != null && !tails.hill().isEmpty()) {
      charts.add(hillPlot(tails, used == null ? null : used.tail().m()));
    }
    if (tails != null && !tails.trimCurve().isEmpty()) {
      charts.add(trimCurve(tails, used));
    }
    charts.addAll(others);
    if (tails != null && !tails.trimmedRows().isEmpty()) {
      charts.add(trimmedRows(tails.trimmedRows(), limit));
    }
    return Html.charts("Tails and trimming", charts);
  }

  private static Html hillPlot(Tails tails, Integer m) {
    return new LineChart("Hill plot: the tail index", "m: extreme values used in each tail")
        .curve("left tail", tails.hill(), Tails.HillPoint::m, Tails.HillPoint::leftIndex)
        .curve("right tail", tails.hill(), Tails.HillPoint::m, Tails.HillPoint::rightIndex)
        .chosen(m)
        .against(FINITE_VARIANCE, highestDrawn(tails.hill()))
        .html(
            "The tails of Z, the weighted outcome of "
                + tails.estimator()
                + ". Lower is heavier: below 2 untrimmed weighting has no finite variance, and at"
                + " 1 or below no correction can be made.");
  }

  // Hill's estimate is wild at the smallest counts, so the scale is fitted to the later ones.
  private static double highestDrawn(List<Tails.HillPoint> hill) {
    return hill.stream()
        .skip(hill.size() / 4)
        .flatMap(point -> Stream.of(point.leftIndex(), point.rightIndex()))
        .filter(Objects::nonNull)
        .reduce(2 * FINITE_VARIANCE, Math::max);
  }

  private static Html trimCurve(Tails tails, Estimate used) {
    List<Tails.TrimPoint> points = tails.trimCurve();
    return new LineChart("The estimate as trimming grows", "k: rows trimmed")
        .curve("corrected", points, Tails.TrimPoint::k, Tails.TrimPoint::biasCorrected)
        .curve("trimmed only", points, Tails.TrimPoint::k, Tails.TrimPoint::tailTrimmed)
        .chosen(used == null ? null : used.tail().k())
        .within(used)
        .html(
            "The band is the interval of "
                + tails.estimator()
                + ". A curve that soon leaves it means that a few rows decide the answer. The correction steers toward the untrimmed mean, so a flat corrected curve is no proof.");
  }

  private static Html trimmedRows(List<Tails.TrimmedRow> rows, int limit) {
    boolean named = !rows.get(0).ids().isEmpty();
    List<List<String>> cells = new ArrayList<>();
    for (Tails.TrimmedRow row : rows.subList(0, Math.min(limit, rows.size()))) {
      String arm = row.treated() ? "treated" : "control";
      cells.add(
          List.of(
              named ? ids(row) + " (" + arm + ")" : arm,
              Numbers.brief(row.outcome()),
              Numbers.probability(row.propensity()),
              Numbers.brief(row.z())));
    }
    return Html.of(
        "<div><h3>The trimmed rows</h3>{}{}</div>",
        Html.table(List.of("Row", "Outcome", "Propensity", "Z"), cells),
        Html.caption(
            "Most extreme first."
                + (rows.size() > limit
                    ? " These are " + limit + " of " + rows.size() + "; result.json has all."
                    : "")
                + (named ? "" : " Name columns in --id to see which rows they are.")));
  }

  private static String ids(Tails.TrimmedRow row) {
    return row.ids().entrySet().stream()
        .map(id -> id.getKey() + " = " + Objects.requireNonNullElse(id.getValue(), "(missing)"))
        .collect(Collectors.joining(", "));
  }
}
