package io.tailtrim.estimator;

import static io.tailtrim.testing.Estimates.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.result.Analysis;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.PropensityModel;
import io.tailtrim.testing.Data;
import io.tailtrim.testing.Estimates;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each estimate and analytic error against stacked equations, differentiated numerically. */
class SandwichTest {
  private static final double TOLERANCE = 1e-7;
  private static final Data DATA = Data.random(11, 300, 1.6);
  private static final int N = DATA.n();
  private static final int TERMS = 4;
  private static final double CAP = 0.05;

  private DenseModel model;
  private double[] gamma;
  private Analysis analysis;

  /** The parameters are the propensity's, then the effect, then any others. */
  private void check(String estimator, int others, DenseModel.Equations own) {
    DenseModel.Equations stacked =
        (i, t) ->
            DoubleStream.concat(Arrays.stream(model.score(i, t)), Arrays.stream(own.at(i, t)))
                .toArray();
    double[] start = Arrays.copyOf(gamma, TERMS + 1 + others);
    Arrays.fill(start, TERMS, start.length, 1);
    double[] solution = model.solve(stacked, start);
    Estimate estimate = Estimates.of(analysis, estimator);
    assertClose(estimate.estimate(), solution[TERMS], TOLERANCE, estimator);
    assertClose(
        estimate.stdError(),
        model.stdError(stacked, solution, TERMS),
        TOLERANCE,
        estimator + " error");
  }

  private void fit(String link) {
    model = DenseModel.of(DATA, link);
    gamma = model.gamma();
    analysis = DATA.analyse(DATA.fitted().link(link).estimators("all").cap(CAP));
  }

  @ParameterizedTest
  @ValueSource(strings = {"logit", "probit", "laplace"})
  void coefficients(String link) {
    fit(link);
    RealMatrix covariance =
        MatrixUtils.inverse(model.jacobian(model::score, gamma).scalarMultiply(-1));
    for (int j = 0; j < TERMS; j++) {
      PropensityModel.Coefficient coefficient = analysis.propensity().coefficients().get(j);
      assertClose(coefficient.estimate(), gamma[j], TOLERANCE, coefficient.term());
      assertClose(
          coefficient.stdError(),
          Math.sqrt(covariance.getEntry(j, j)),
          TOLERANCE,
          coefficient.term());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"logit", "probit", "laplace"})
  void weightedMeans(String link) {
    fit(link);
    weighted("hajek", (i, p) -> 1 / own(i, p));
    weighted("hajek-att", (i, p) -> p / own(i, p));
    weighted("hajek-atc", (i, p) -> (1 - p) / own(i, p));
    weighted("overlap", (i, p) -> p * (1 - p) / own(i, p));
    weighted("crump", (i, p) -> Math.abs(model.p(i, gamma) - 0.5) <= 0.4 ? 1 / own(i, p) : 0);
    weighted("capped", (i, p) -> 1 / own(i, Math.min(1 - CAP, Math.max(CAP, p))));
    assertThat(Estimates.of(analysis, "capped").note()).contains("clipped");
    assertThat(Estimates.of(analysis, "crump").trimmed())
        .isEqualTo(
            IntStream.range(0, N).filter(i -> Math.abs(model.p(i, gamma) - 0.5) > 0.4).count());
  }

  private static double own(int i, double p) {
    return DATA.d()[i] ? p : 1 - p;
  }

  private void weighted(String estimator, BiFunction<Integer, Double, Double> weight) {
    check(
        estimator,
        1,
        (i, t) -> {
          double term =
              weight.apply(i, model.p(i, t))
                  * (DATA.y()[i] - t[TERMS + 1] - (DATA.d()[i] ? t[TERMS] : 0));
          return DATA.d()[i] ? new double[] {term, 0} : new double[] {0, term};
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"logit", "probit"})
  void trimmedSums(String link) {
    fit(link);
    IntToDoubleFunction size = i -> Math.abs(DATA.x()[0][i]);
    // For n = 300: k = 1, 2n / ln n = 105.2 and n / ln n = 52.6.
    trimmed("ipw", Set.of());
    trimmed(
        "trim-covariate-fixed",
        IntStream.range(0, N)
            .filter(i -> size.applyAsDouble(i) > Math.log(Math.log(N)))
            .boxed()
            .collect(Collectors.toSet()));
    trimmed("trim-covariate", largest(105, size));
    trimmed("trim-covariate-few", largest(1, size));
    trimmed("trim-outcome", largest(1, i -> Math.abs(DATA.y()[i])));
    trimmed("trim-propensity", bothEnds(53));
    trimmed("trim-propensity-few", bothEnds(1));
  }

  private Set<Integer> bothEnds(int count) {
    Set<Integer> rows = largest(count, i -> model.p(i, gamma));
    rows.addAll(largest(count, i -> -model.p(i, gamma)));
    return rows;
  }

  private static Set<Integer> largest(int count, IntToDoubleFunction key) {
    return IntStream.range(0, N)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -key.applyAsDouble(i)))
        .limit(count)
        .collect(Collectors.toCollection(HashSet::new));
  }

  private void trimmed(String estimator, Set<Integer> dropped) {
    check(
        estimator,
        0,
        (i, t) ->
            new double[] {(dropped.contains(i) ? 0 : model.h(i, t) * DATA.y()[i]) - t[TERMS]});
    assertThat(Estimates.of(analysis, estimator).trimmed()).isEqualTo(dropped.size());
  }

  @ParameterizedTest
  @ValueSource(strings = {"logit", "probit"})
  void doublyRobust(String link) {
    fit(link);
    augmented("aipw", List.of(Set.of(), Set.of()));
    augmented("aipw-pooled", List.of(pool(false), pool(true)));
    assertThat(analysis.poolCurve())
        .extracting(Analysis.PoolPoint::pool)
        .containsExactly(1, 2, 5, 10, 20, 50, 100);
    for (Analysis.PoolPoint point : analysis.poolCurve()) {
      Analysis alone =
          DATA.analyse(DATA.fitted().link(link).estimators("aipw-pooled").pool(point.pool()));
      assertClose(
          point.estimate(), alone.estimates().get(0).estimate(), 1e-12, "pool " + point.pool());
    }
  }

  private Set<Integer> pool(boolean arm) {
    IntToDoubleFunction s = i -> arm ? model.p(i, gamma) : 1 - model.p(i, gamma);
    double threshold =
        IntStream.range(0, N).filter(i -> DATA.d()[i] == arm).mapToDouble(s).sorted().toArray()[9];
    return IntStream.range(0, N)
        .filter(i -> s.applyAsDouble(i) <= threshold)
        .boxed()
        .collect(Collectors.toSet());
  }

  /** Each arm adds its regression coefficients and its pool's weight to the parameters. */
  private void augmented(String estimator, List<Set<Integer>> pools) {
    check(
        estimator,
        2 * (TERMS + 1),
        (i, t) -> {
          double[] equations = new double[1 + 2 * (TERMS + 1)];
          equations[0] = -t[TERMS];
          for (int arm = 0; arm < 2; arm++) {
            int at = 1 + arm * (TERMS + 1);
            double member = DATA.d()[i] == (arm == 1) ? 1 : 0;
            double mu = model.linear(i, t, TERMS + at);
            double poolWeight = t[TERMS + at + TERMS];
            boolean pooled = pools.get(arm).contains(i);
            equations[0] +=
                (2 * arm - 1)
                    * (mu
                        + member
                            * (pooled ? poolWeight : Math.abs(model.h(i, t)))
                            * (DATA.y()[i] - mu));
            for (int j = 0; j < TERMS; j++) {
              equations[at + j] = member * (DATA.y()[i] - mu) * model.x(i)[j];
            }
            equations[at + TERMS] =
                pools.get(arm).isEmpty() ? poolWeight : pooled ? 1 - member * poolWeight : 0;
          }
          return equations;
        });
  }

  @Test
  void anErrorSurvivesWhenTheFitExplainsNearlyAllOfZ() {
    // With one binary covariate the model is saturated, so IPW equals Hajek whatever the origin.
    Data cells = new Data(DATA.d(), DATA.y(), new double[][] {DATA.x()[2]}, DATA.p());
    Estimate hajek = cells.analyse(cells.fitted().estimators("hajek")).estimates().get(0);
    Estimate ipw =
        cells
            .withOutcome(y -> y + 1e7)
            .analyse(cells.fitted().estimators("ipw"))
            .estimates()
            .get(0);
    assertClose(ipw.stdError(), hajek.stdError(), 1e-6, "error");
  }

  @Test
  void intervalsAndPValuesAreNormal() {
    Estimate e =
        DATA.withOutcome(Math::sin)
            .analyse(DATA.fitted().estimators("hajek").level(0.9))
            .estimates()
            .get(0);
    assertClose(e.ciHigh() - e.estimate(), 1.6448536269514722 * e.stdError(), 1e-12, "upper");
    assertClose(e.estimate() - e.ciLow(), 1.6448536269514722 * e.stdError(), 1e-12, "lower");
    assertClose(
        e.pValue(),
        org.apache.commons.math3.special.Erf.erfc(
            Math.abs(e.estimate() / e.stdError()) / Math.sqrt(2)),
        1e-12,
        "p");
  }
}
