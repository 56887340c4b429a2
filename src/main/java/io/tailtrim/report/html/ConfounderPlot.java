package io.tailtrim.report.html;

import io.tailtrim.report.Numbers;
import io.tailtrim.report.chart.Axis;
import io.tailtrim.report.chart.Frame;
import io.tailtrim.report.chart.Html;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.Sensitivity;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Contours of the most that a hidden confounder could move the difference. That bound is sigma nu
 * sqrt(cy cd / (1 - cd)), where cy and cd are the shares of the outcome's and of the weights'
 * variance that the confounder explains. The axes give the two shares in percent.
 */
final class ConfounderPlot {
  private static final int STEPS = 60;

  /** The least distance between two labels along the diagonal, in percent of the chart. */
  private static final double LABEL_GAP = 13;

  private final Sensitivity found;
  private final double unit;
  private final Axis axis;
  private final Frame frame;

  private ConfounderPlot(Sensitivity found) {
    this.found = found;
    unit = found.sigma() * found.nu();
    double reach = Math.max(0.01, 2.5 * found.robustnessValue());
    if (hasMark()) {
      reach =
          Math.max(
              reach,
              1.2 * Math.max(found.benchmark().outcomeShare(), found.benchmark().weightShare()));
    }
    axis = Axis.covering(DoubleStream.of(0, 100 * Math.min(1, reach)));
    frame =
        new Frame(
            "How far a hidden confounder could move the effect",
            "across: its share of the weights' variance; up: of the outcome's",
            axis.withSuffix("%"),
            axis,
            tick -> axis.label(tick) + "%");
  }

  /** The sensitivity analysis of this estimate if it can be drawn, or null. */
  static Sensitivity drawable(Estimate estimate) {
    Sensitivity s = estimate.sensitivity();
    boolean whole =
        s != null
            && s.robustnessValue() != null
            && s.difference() != null
            && s.sigma() != null
            && s.nu() != null;
    return whole && s.sigma() * s.nu() > 0 && Double.isFinite(s.sigma() * s.nu()) ? s : null;
  }

  static Html of(Estimate estimate) {
    return new ConfounderPlot(estimate.sensitivity()).html(estimate.estimator());
  }

  private Html html(String estimator) {
    double robustness = 100 * found.robustnessValue();
    List<Html> marks = new ArrayList<>(labelledContours(robustness));
    marks.add(frame.curve("curve first", contour(Math.abs(found.difference()))));
    marks.add(frame.dot("first", new Frame.Point(robustness, robustness)));
    List<Html> keys = new ArrayList<>(List.of(Frame.lineKey("curve first", "to no effect")));
    String caption =
        "Each line joins the confounders that could move the %s difference, %s, by at most the amount on it. Those beyond the heavy line could explain it away. The dot on that line is the robustness value, %s."
            .formatted(
                estimator,
                Numbers.brief(found.difference()),
                Numbers.share(found.robustnessValue()));
    if (hasMark()) {
      Sensitivity.Benchmark mark = found.benchmark();
      String terms = String.join(", ", mark.terms());
      marks.add(
          frame.dot(
              "before", new Frame.Point(100 * mark.weightShare(), 100 * mark.outcomeShare())));
      keys.add(Frame.dotKey("before", "as strong as " + terms));
      caption +=
          " The ring is one as strong as %s: %s of the weights and %s of the outcome. Without those terms the difference is %s."
              .formatted(
                  terms,
                  Numbers.share(mark.weightShare()),
                  Numbers.share(mark.outcomeShare()),
                  Numbers.brief(mark.differenceWithout()));
    } else if (found.benchmark() == null) {
      caption += " Name covariates in --benchmark to see how strong they are.";
    }
    return frame.around(keys, marks, found.note() == null ? caption : caption + " " + found.note());
  }

  /** Contours at round bounds, each labelled where it crosses the diagonal. */
  private List<Html> labelledContours(double robustness) {
    double corner = Math.min(0.9, axis.high() / 100);
    Axis bounds = Axis.covering(DoubleStream.of(0, unit * corner / Math.sqrt(1 - corner)));
    List<Html> marks = new ArrayList<>();
    double last = 0;
    BigDecimal step = Axis.covering(DoubleStream.of(0, bounds.high() / 3)).ticks().get(1);
    for (BigDecimal bound = step;
        bound.signum() > 0 && bound.doubleValue() <= bounds.high();
        bound = bound.add(step)) {
      // The contour crosses the diagonal where cy = cd, which makes the bound a quadratic equation.
      double f = bound.doubleValue() / unit;
      double share = 100 * (Math.sqrt(f * f * f * f + 4 * f * f) - f * f) / 2;
      double at = axis.position(share);
      if (at - last >= LABEL_GAP
          && at <= 95
          && Math.abs(at - axis.position(robustness)) >= LABEL_GAP / 2) {
        marks.add(frame.curve("curve contour", contour(bound.doubleValue())));
        marks.add(frame.label(bounds.label(bound), new Frame.Point(share, share)));
        last = at;
      }
    }
    return marks;
  }

  /**
   * The contour of one bound. It runs from the chart's top to its right side, in even steps of ln
   * cd.
   */
  private List<Frame.Point> contour(double bound) {
    double ratio = Math.max(1e-9, Math.pow(bound / unit, 2));
    double edge = axis.high() / 100;
    double start = ratio / (ratio + edge);
    List<Frame.Point> points = new ArrayList<>();
    for (int step = 0; step <= STEPS; step++) {
      double cd = start * Math.pow(edge / start, (double) step / STEPS);
      points.add(new Frame.Point(100 * cd, 100 * ratio * (1 - cd) / cd));
    }
    return points;
  }

  private boolean hasMark() {
    Sensitivity.Benchmark mark = found.benchmark();
    return mark != null && mark.outcomeShare() != null && mark.weightShare() != null;
  }
}
