package io.tailtrim.report.html;

import io.tailtrim.report.Numbers;
import io.tailtrim.report.Wording;
import io.tailtrim.report.chart.Axis;
import io.tailtrim.report.chart.Frame;
import io.tailtrim.report.chart.Html;
import io.tailtrim.result.Overlap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/** The propensity histograms of the two arms, back to back, and a table of their weights. */
final class OverlapSection {
  /**
   * The least height of a bar, in percent of the chart. A single row with a huge weight must show.
   */
  private static final double LEAST_BAR = 0.7;

  private OverlapSection() {}

  static Html of(Overlap overlap, String estimand) {
    if (overlap == null) {
      return Html.EMPTY;
    }
    return Html.section(
        "Overlap",
        Html.of(
            "<div class='pair'>{}<div>{}</div></div>",
            histogram(overlap),
            weights(overlap, Objects.requireNonNullElse(estimand, "ate"))));
  }

  private static Html histogram(Overlap overlap) {
    double[] treated = percentages(overlap.treated());
    double[] control = percentages(overlap.control());
    Axis y =
        Axis.covering(
            DoubleStream.concat(Arrays.stream(treated), Arrays.stream(control).map(v -> -v)));
    List<Html> marks = new ArrayList<>(bars(treated, y, true));
    marks.addAll(bars(control, y, false));
    marks.add(Frame.level(y, 0, "zero"));
    List<Html> keys =
        List.of(
            Frame.key(
                Html.of("<rect class='treated' width='100%' height='100%'/>"), "treated, above"),
            Frame.key(
                Html.of("<rect class='control' width='100%' height='100%'/>"), "control, below"));
    return new Frame(
            "Share of each arm by propensity",
            "propensity: the probability of treatment",
            Axis.covering(DoubleStream.of(0, 1)),
            y,
            tick -> y.label(tick.abs()) + "%")
        .around(
            keys,
            marks,
            "Where one arm has rows and the other has almost none, a few rows stand in for many."
                + " A bin with any rows is drawn at least as a sliver.");
  }

  private static double[] percentages(Overlap.Arm arm) {
    return arm.histogram().stream().mapToDouble(rows -> 100.0 * rows / arm.rows()).toArray();
  }

  private static List<Html> bars(double[] percentages, Axis y, boolean treated) {
    List<Html> bars = new ArrayList<>();
    double width = 100.0 / percentages.length;
    double base = 100 - y.position(0);
    for (int bin = 0; bin < percentages.length; bin++) {
      if (percentages[bin] > 0) {
        double height = Math.max(LEAST_BAR, y.position(percentages[bin]) - y.position(0));
        bars.add(
            Html.of(
                "<rect class='{}' x='{}%' y='{}%' width='{}%' height='{}%'/>",
                treated ? "treated" : "control",
                Numbers.fixed((bin + 0.08) * width, 2),
                Numbers.fixed(treated ? base - height : base, 2),
                Numbers.fixed(0.84 * width, 2),
                Numbers.fixed(height, 2)));
      }
    }
    return bars;
  }

  private static Html weights(Overlap overlap, String estimand) {
    BiFunction<String, Function<Overlap.Arm, String>, List<String>> row =
        (name, value) ->
            List.of(name, value.apply(overlap.treated()), value.apply(overlap.control()));
    return Html.of(
        "{}{}",
        Html.table(
            List.of("Arm", "Treated", "Control"),
            List.of(
                row.apply("Rows", arm -> Numbers.count(arm.rows())),
                row.apply("Effective size", arm -> Numbers.brief(arm.effectiveSize())),
                row.apply("Largest weight", arm -> Numbers.brief(arm.largestWeight())),
                row.apply("Mean weight", arm -> Numbers.brief(arm.meanWeight())),
                row.apply("Lowest propensity", arm -> Numbers.probability(arm.minPropensity())),
                row.apply("Highest propensity", arm -> Numbers.probability(arm.maxPropensity())),
                row.apply(
                    "Beyond the other arm", arm -> Numbers.share(arm.shareBeyondOtherArm())))),
        Html.caption(
            "The weights are those of the "
                + estimand
                + ". The effective size is the number of equally weighted rows that would be as precise."
                + " The mean weight is near 1 when an arm can stand for "
                + Wording.population(estimand)
                + "."));
  }
}
