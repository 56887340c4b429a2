package io.tailtrim.report;

import static io.tailtrim.study.ColumnOptions.BY;
import static io.tailtrim.study.ColumnOptions.CLUSTER;
import static io.tailtrim.study.ColumnOptions.CONTROL;
import static io.tailtrim.study.ColumnOptions.TREATED;
import static io.tailtrim.study.ColumnOptions.WEIGHTS;

import io.tailtrim.result.Adaptation;
import io.tailtrim.result.Analysis;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.Findings;
import io.tailtrim.result.LearnerFit;
import io.tailtrim.result.RowCounts;
import io.tailtrim.result.Sensitivity;
import io.tailtrim.result.SplineCurve;
import io.tailtrim.result.Warning;
import io.tailtrim.study.EstimatorOptions;
import io.tailtrim.study.LearnerOptions;
import io.tailtrim.study.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Made-up results with means, scales, arms, curves and sensitivity. */
public final class RichExamples {
  public static final String REASON = "spline allows for the poor overlap.";

  private RichExamples() {}

  /** A difference of 2 with sigma nu = 10, so that the robustness value is 18.1%. */
  public static Findings difference() {
    return findings(settings(), List.of(analysis(null, "yes", differences(2), false)));
  }

  /** A risk ratio with an interval from half of it to twice it. */
  public static Findings ratio(double ratio) {
    Estimate spline =
        new Estimate(
            "spline",
            "ate",
            ratio,
            0.35,
            ratio / 2,
            ratio * 2,
            0.05,
            0L,
            null,
            null,
            "ratio",
            null,
            means(0.3, 0.15),
            new Sensitivity(0.05, 3.41, 1.0, 0.15, 0.4, 7.3, null, null));
    return findings(
        settings().with(EstimatorOptions.SCALE, Settings.Scale.RATIO),
        List.of(analysis(null, "yes", List.of(spline), true)));
  }

  /** Doses from 1 up against none, in as many subgroups. The last dose fails. */
  public static Findings arms(int doses, int groups) {
    List<Analysis> analyses = new ArrayList<>();
    for (int group = 0; group < groups; group++) {
      String name = groups == 1 ? null : "area " + group;
      for (int dose = 1; dose < doses; dose++) {
        analyses.add(analysis(name, "dose " + dose, differences(dose), false));
      }
      analyses.add(
          new Analysis(
              "earnings",
              name,
              "Too few rows.",
              rows(),
              null,
              null,
              List.of(),
              List.of(),
              null,
              null,
              List.of(),
              List.of(),
              List.of(),
              "dose " + doses,
              null,
              null,
              null,
              null,
              null,
              null));
    }
    return findings(
        settings()
            .with(CONTROL, "no")
            .with(TREATED, "dose 1")
            .with(BY, groups == 1 ? null : "region"),
        analyses);
  }

  /**
   * A default run in as many subgroups, or in the whole sample for 0. Adaptive learned its models
   * in every second subgroup, each time for another reason, and overlap is poor in the first.
   */
  public static Findings adaptive(int groups) {
    List<Analysis> analyses = new ArrayList<>();
    for (int i = 0; i < Math.max(1, groups); i++) {
      boolean learned = i % 2 == 0;
      String story =
          learned ? "Both models were learned, for reason " + i + "." : "Nothing was found.";
      String source = learned ? "learned" : "linear";
      List<Estimate> estimates = new ArrayList<>(differences(2));
      estimates.add(Examples.estimate("adaptive", 3, 0.5, null));
      Estimate onTreated =
          new Estimate(
              "adaptive-att",
              "att",
              4.0,
              0.25,
              3.5,
              4.5,
              0.0001,
              0L,
              null,
              null,
              null,
              null,
              null,
              null);
      Analysis a = analysis(groups == 0 ? null : "area " + i, "yes", estimates, false);
      analyses.add(
          new Analysis(
              a.outcome(),
              a.group(),
              null,
              a.rows(),
              a.treatment(),
              a.propensity(),
              estimates,
              a.balance(),
              a.overlap(),
              null,
              List.of(),
              a.warnings(),
              List.of(),
              a.arm(),
              "adaptive",
              story,
              false,
              "ate",
              a.curves(),
              learned ? a.learner() : null,
              new Adaptation(source, source, List.of(), story, null, i == 0 ? onTreated : null),
              null));
    }
    return findings(
        settings().with(LearnerOptions.LEARNER, null).with(BY, groups == 0 ? null : "region"),
        analyses);
  }

  private static Settings settings() {
    return Examples.single()
        .settings()
        .with(WEIGHTS, "w")
        .with(CLUSTER, "site")
        .with(LearnerOptions.LEARNER, Settings.Learner.BOOSTED);
  }

  public static Findings findings(Settings settings, List<Analysis> analyses) {
    return new Findings(
        1, "0.1.0", "3.5.10", "2025-01-02T03:04:05Z", 1, null, settings, analyses, null);
  }

  private static RowCounts rows() {
    return new RowCounts(
        2700,
        2670,
        185,
        Map.of("age", 25L),
        2000L,
        100L,
        5L,
        63L,
        Map.of("yes", 20L, "no", 5L),
        Map.of("income", 12L));
  }

  private static Estimate.Means means(double treated, double control) {
    return new Estimate.Means(new Estimate.Mean(treated, 0.125), new Estimate.Mean(control, 0.1));
  }

  private static List<Estimate> differences(double effect) {
    Sensitivity sensitivity =
        new Sensitivity(
            0.181,
            null,
            null,
            effect,
            2.0,
            5.0,
            new Sensitivity.Benchmark(List.of("income"), 0.2, 0.05, 2.9, 1.026),
            "This rests on few rows.");
    return List.of(
        Examples.estimate("bias-corrected", effect + 0.5, 0.3, null),
        Examples.estimate("bias-corrected-centered", effect + 0.4, 0.3, null),
        Examples.estimate("hajek", effect + 0.2, 0.3, null),
        new Estimate(
            "spline",
            "ate",
            effect,
            0.25,
            effect - 0.5,
            effect + 0.5,
            0.0001,
            0L,
            null,
            null,
            "difference",
            0.04,
            means(5 + effect, 5),
            sensitivity));
  }

  private static Analysis analysis(
      String group, String arm, List<Estimate> estimates, boolean binary) {
    Analysis plain = Examples.analysis("earnings", group, "term", 3);
    return new Analysis(
        "earnings",
        group,
        null,
        rows(),
        new Analysis.Arms("trained", arm, "no"),
        plain.propensity(),
        estimates,
        plain.balance(),
        plain.overlap(),
        null,
        List.of(),
        List.of(
            new Warning(
                Warning.Code.SEPARATION,
                "A rare level with 3 rows, none of them treated, is seen in one arm only. Join it to another.",
                true),
            new Warning(Warning.Code.MISSING_ROWS, "A tenth of the treated were dropped."),
            plain.warnings().get(0)),
        List.of(),
        arm,
        "spline",
        REASON,
        binary,
        "att",
        List.of(curve("treated", -2, 5, 7), curve("control", -5, 2.5, 5)),
        new LearnerFit("boosted", 5, 1, 2000, true));
  }

  private static SplineCurve curve(String arm, double from, double to, double height) {
    return new SplineCurve(
        arm,
        from,
        to,
        IntStream.rangeClosed(-5, 5)
            .mapToObj(
                x ->
                    new SplineCurve.Point(x, height + Math.tanh(x / 2.0), (6.0 - Math.abs(x)) / 36))
            .toList());
  }
}
