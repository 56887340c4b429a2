package io.tailtrim.estimator;

import static io.tailtrim.testing.Estimates.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.result.Analysis;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.SplineCurve;
import io.tailtrim.sample.PredictionColumns;
import io.tailtrim.testing.Data;
import io.tailtrim.testing.Estimates;
import io.tailtrim.testing.Survey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The spline, learned columns and the sensitivity against {@link PlainSpline} and plain sums. */
class SplineTest {
  private static final double TOLERANCE = 1e-7;

  /** Log-odds up to 12, so that the knots spread out and some columns are not fitted. */
  private static final Data DATA = bent(Data.random(91, 700, 3.5));

  private static final int N = DATA.n();
  private static final boolean[] CONTROLS = DATA.withArms(i -> !DATA.d()[i]).d();
  private static final double SHARE = Arrays.stream(DATA.arms()).average().orElseThrow();

  private static Data bent(Data data) {
    Arrays.setAll(data.y(), i -> data.y()[i] + 2 * Math.sin(2 * data.x()[0][i]));
    return data;
  }

  private static double[] logOdds(IntToDoubleFunction p) {
    return IntStream.range(0, N)
        .mapToDouble(p)
        .map(s -> Math.log(s / (1 - s)) - Math.log(SHARE / (1 - SHARE)))
        .toArray();
  }

  private static double[][] terms(IntFunction<double[]> row) {
    return IntStream.range(0, N).mapToObj(row).toArray(double[][]::new);
  }

  private static List<PlainSpline> plain(double[] logOdds, double[][] w, boolean steps) {
    return Stream.of(DATA.d(), CONTROLS)
        .map(arm -> PlainSpline.of(DATA.y(), arm, logOdds, w, i -> true, steps))
        .toList();
  }

  private static void assertOverall(Analysis analysis, List<PlainSpline> arms) {
    Estimate got = Estimates.of(analysis, "spline");
    assertClose(got.estimate(), arms.get(0).mean() - arms.get(1).mean(), TOLERANCE, "spline");
    assertClose(
        got.stdError(), Math.sqrt(arms.get(0).variance(arms.get(1))), TOLERANCE, "its error");
  }

  @ParameterizedTest
  @ValueSource(strings = {"logit", "probit"})
  void onAFittedPropensity(String link) {
    DenseModel model = DenseModel.of(DATA, link);
    double[] gamma = model.gamma();
    double[] logOdds =
        IntStream.range(0, N)
            .mapToDouble(i -> model.linear(i, gamma, 0))
            .map(
                e ->
                    Math.log(
                        model.law().cumulativeProbability(e)
                            / model.law().cumulativeProbability(-e)
                            / (SHARE / (1 - SHARE))))
            .toArray();
    Analysis analysis = DATA.analyse(DATA.fitted().link(link).estimators("spline,spline-att"));
    assertOverall(analysis, plain(logOdds, terms(model::x), false));

    PlainSpline control =
        PlainSpline.of(DATA.y(), CONTROLS, logOdds, terms(model::x), i -> DATA.d()[i], false);
    double mean =
        IntStream.range(0, N)
            .filter(i -> DATA.d()[i])
            .mapToDouble(i -> DATA.y()[i])
            .average()
            .orElseThrow();
    PlainSpline treated =
        new PlainSpline(
            mean,
            IntStream.range(0, N)
                .mapToDouble(i -> DATA.d()[i] ? (DATA.y()[i] - mean) / (SHARE * N) : 0)
                .toArray(),
            0,
            null);
    assertClose(
        Estimates.of(analysis, "spline-att").estimate(),
        mean - control.mean(),
        TOLERANCE,
        "spline-att");
    assertClose(
        Estimates.of(analysis, "spline-att").stdError(),
        Math.sqrt(treated.variance(control)),
        TOLERANCE,
        "its error");
  }

  @Test
  void onSuppliedScoresAloneWithItsCurvesAndSensitivity() {
    double[] p = DATA.p();
    double[] logOdds = logOdds(i -> p[i]);
    List<PlainSpline> arms = plain(logOdds, terms(i -> new double[] {1, logOdds[i]}), false);
    Analysis analysis = DATA.analyse(DATA.supplied().estimators("spline,spline-att"));
    assertOverall(analysis, arms);

    SplineCurve treated = analysis.curves().get(0);
    assertClose(
        treated.seenFrom(),
        IntStream.range(0, N)
            .filter(i -> DATA.d()[i])
            .mapToDouble(i -> Math.log(p[i] / (1 - p[i])))
            .min()
            .orElseThrow(),
        TOLERANCE,
        "seen from");
    assertClose(
        treated.points().stream().mapToDouble(point -> point.share() * point.outcome()).sum(),
        arms.get(0).mean(),
        TOLERANCE,
        "the curve's mean");

    double sigma =
        Math.sqrt(
            mean(i -> Math.pow(DATA.y()[i] - arms.get(DATA.d()[i] ? 0 : 1).prediction()[i], 2)));
    IntToDoubleFunction h = i -> DATA.d()[i] ? 1 / p[i] : -1 / (1 - p[i]);
    assertRobustness(
        analysis,
        "spline",
        sigma,
        mean(i -> 2 * (1 / p[i] + 1 / (1 - p[i]))),
        mean(i -> Math.pow(h.applyAsDouble(i), 2)));
    assertRobustness(
        analysis,
        "spline-att",
        sigma,
        mean(i -> DATA.d()[i] ? 2 / (SHARE * SHARE * (1 - p[i])) : 0),
        mean(i -> Math.pow(p[i] * h.applyAsDouble(i) / SHARE, 2)));
    assertThat(Estimates.of(analysis, "spline").sensitivity().note()).contains("a few rows");
  }

  private static double mean(IntToDoubleFunction value) {
    return IntStream.range(0, N).mapToDouble(value).average().orElseThrow();
  }

  private static void assertRobustness(
      Analysis analysis, String estimator, double sigma, double twiceM, double alphaSquared) {
    Estimate got = Estimates.of(analysis, estimator);
    double f =
        Math.abs(got.estimate())
            / (sigma * Math.sqrt(twiceM > alphaSquared ? twiceM - alphaSquared : alphaSquared));
    assertClose(
        got.sensitivity().robustnessValue(),
        (Math.sqrt(Math.pow(f, 4) + 4 * f * f) - f * f) / 2,
        TOLERANCE,
        estimator);
  }

  /** VanderWeele and Ding's own examples. */
  @Test
  void eValues() {
    assertClose(HiddenBias.eValue(10.73), 20.94777, 1e-6, "above 1");
    assertClose(HiddenBias.eValue(0.8), 1.809017, 1e-6, "below 1");
    Survey survey = Survey.random(92, 2_000, 2);
    Estimate ratio = Estimates.of(survey.first(survey.study().scale("ratio")), "hajek");
    assertClose(
        ratio.sensitivity().eValueInterval(),
        ratio.ciLow() + Math.sqrt(ratio.ciLow() * (ratio.ciLow() - 1)),
        1e-12,
        "the interval's");
    Survey noise = survey.withOutcome(i -> 2 + Math.sin(i));
    assertThat(
            Estimates.of(noise.first(noise.study().scale("ratio")), "hajek")
                .sensitivity()
                .eValueInterval())
        .isEqualTo(1);
  }

  @Test
  void learnedColumnsAreRecalibratedAndExtrapolatedAlongTheLearningCurve() {
    double[] a = DATA.x()[0];
    double[] b = DATA.x()[1];
    List<IntToDoubleFunction> made =
        List.of(
            i -> 2 * a[i] + 0.2 * b[i],
            i -> 1 + a[i] + 0.5 * b[i] * b[i],
            i -> 2 + 1.5 * a[i] + 0.4 * b[i] * b[i],
            i -> a[i] + b[i],
            i -> 1 + 0.5 * a[i],
            i -> 2 + a[i] + b[i]);
    double[][] columns =
        made.stream()
            .map(column -> IntStream.range(0, N).mapToDouble(column).toArray())
            .toArray(double[][]::new);
    Survey survey = new Survey(DATA.arms(), DATA.y(), columns, null, null);
    Analysis analysis =
        survey
            .analyse(
                survey.study().estimators("spline,aipw,regression,hajek"),
                survey
                    .layout()
                    .withLearned(
                        new PredictionColumns(
                            new PredictionColumns.Columns(List.of(0), List.of(List.of(1, 2))),
                            new PredictionColumns.Columns(List.of(3), List.of(List.of(4, 5))))))
            .get(0);

    List<List<PlainSpline>> splines = new ArrayList<>();
    List<double[]> augmented = new ArrayList<>();
    for (int at : new int[] {0, 3}) {
      DenseModel model =
          DenseModel.of(new Data(DATA.d(), DATA.y(), new double[][] {columns[at]}, null), "logit");
      double[] gamma = model.gamma();
      splines.add(
          plain(
              logOdds(i -> model.p(i, gamma)),
              terms(i -> new double[] {1, columns[at + 1][i], columns[at + 2][i]}),
              true));
      augmented.add(
          IntStream.range(0, N)
              .mapToDouble(
                  i ->
                      columns[at + 2][i]
                          - columns[at + 1][i]
                          + model.h(i, gamma)
                              * (DATA.y()[i] - columns[at + (DATA.d()[i] ? 2 : 1)][i]))
              .toArray());
    }
    assertExtrapolated(
        Estimates.of(analysis, "spline"),
        splines.stream().mapToDouble(arms -> arms.get(0).mean() - arms.get(1).mean()).toArray(),
        splines.get(0).get(0).variance(splines.get(0).get(1)));
    double[] means = augmented.stream().mapToDouble(values -> mean(i -> values[i])).toArray();
    assertExtrapolated(
        Estimates.of(analysis, "aipw"),
        means,
        mean(i -> Math.pow(augmented.get(0)[i] - means[0], 2)) / N);
    assertThat(Estimates.of(analysis, "regression").estimate()).isNull();
    assertThat(Estimates.of(analysis, "hajek").note()).contains("ignores the learner's bias");
  }

  private static void assertExtrapolated(Estimate got, double[] fullAndQuarter, double variance) {
    double bias = 2 * (fullAndQuarter[1] - fullAndQuarter[0]) / 3;
    assertClose(got.learnerBias(), bias, TOLERANCE, "the learner's bias");
    assertClose(got.estimate(), fullAndQuarter[0] - bias, TOLERANCE, got.estimator());
    assertClose(got.stdError(), Math.sqrt(variance + bias * bias), TOLERANCE, "its error");
  }

  @Test
  void anArmThatTheTermsFitExactlyHasNoSplineAndNoAllowance() {
    Data exact =
        new Data(
            DATA.d(),
            IntStream.range(0, N)
                .mapToDouble(i -> DATA.x()[0][i] + (DATA.d()[i] ? 3 : 0))
                .toArray(),
            DATA.x(),
            DATA.p());
    Estimate got = Estimates.of(exact.analyse(exact.fitted()), "spline");
    assertThat(got.estimate()).isCloseTo(3, within(1e-10));
    assertThat(got.stdError()).isLessThan(1e-10);
  }
}
