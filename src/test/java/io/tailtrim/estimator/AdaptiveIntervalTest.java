package io.tailtrim.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.Study;
import io.tailtrim.result.Analysis;
import io.tailtrim.result.Estimate;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.MemorySample;
import io.tailtrim.testing.Data;
import io.tailtrim.testing.Estimates;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The adaptive estimate on the named terms. */
class AdaptiveIntervalTest {
  private static final int CLUSTER = 3;

  /** With one score for all the rows, the spline has nothing to add to each arm's least squares. */
  private static Data skewedWithOneScore() {
    Data data =
        Data.random(5, 120, 0.5)
            .withOutcome(y -> Math.exp(y / 2))
            .plusColumn(i -> (int) Math.sqrt(2 * i));
    double[] half = new double[data.n()];
    Arrays.fill(half, 0.5);
    return new Data(data.d(), data.y(), data.x(), half);
  }

  /** The effect, and then each cluster's influence, from dense matrices. */
  private static double[] dense(Data data, String estimand, boolean sampled, int[] units) {
    int n = data.n();
    RealMatrix all = MatrixUtils.createRealMatrix(n, 1 + data.x().length);
    RealVector tau = MatrixUtils.createRealVector(new double[n]);
    for (int i = 0; i < n; i++) {
      all.setEntry(i, 0, 1);
      for (int j = 0; j < data.x().length; j++) {
        all.setEntry(i, j + 1, data.x()[j][i]);
      }
      tau.setEntry(i, estimand.equals(data.d()[i] ? "atc" : "att") ? 0 : 1);
    }
    tau.mapDivideToSelf(tau.getL1Norm());
    double[] found = new double[1 + n];
    for (boolean arm : new boolean[] {true, false}) {
      int sign = arm ? 1 : -1;
      int[] own = IntStream.range(0, n).filter(i -> data.d()[i] == arm).toArray();
      RealMatrix x = all.getSubMatrix(own, IntStream.range(0, all.getColumnDimension()).toArray());
      RealMatrix solve = MatrixUtils.inverse(x.transpose().multiply(x)).multiply(x.transpose());
      RealVector mu =
          all.operate(
              solve.operate(
                  MatrixUtils.createRealVector(
                      Arrays.stream(own).mapToDouble(i -> data.y()[i]).toArray())));
      RealVector a = solve.preMultiply(all.preMultiply(tau));
      RealMatrix left =
          MatrixUtils.createRealIdentityMatrix(own.length).subtract(x.multiply(solve));
      double mean = tau.dotProduct(mu);
      found[0] += sign * mean;
      for (int i = 0; sampled && i < n; i++) {
        found[1 + units[i]] += sign * tau.getEntry(i) * (mu.getEntry(i) - mean);
      }
      for (int unit : Arrays.stream(own).map(i -> units[i]).distinct().toArray()) {
        int[] block = IntStream.range(0, own.length).filter(k -> units[own[k]] == unit).toArray();
        double[] r =
            Arrays.stream(block).mapToDouble(k -> data.y()[own[k]] - mu.getEntry(own[k])).toArray();
        RealMatrix part = left.getSubMatrix(block, block);
        if (!(sampled && estimand.equals(arm ? "att" : "atc"))) {
          r =
              MatrixUtils.inverse(
                      new EigenDecomposition(part.add(part.transpose()).scalarMultiply(0.5))
                          .getSquareRoot())
                  .operate(r);
        }
        for (int k = 0; k < block.length; k++) {
          found[1 + unit] += sign * a.getEntry(block[k]) * r[k];
        }
      }
    }
    return found;
  }

  private static Estimate estimate(Data data, Study.Builder study, int clusterColumn) {
    MemorySample sample = data.sample(3, clusterColumn);
    return data.analyse(study, sample, sample.census()).quoted().orElseThrow();
  }

  private static Study.Builder study(Data data) {
    return data.supplied().outcomeCovariates("x1").adapt("never");
  }

  @ParameterizedTest
  @CsvSource({
    "ate,population,false",
    "ate,rows,false",
    "att,population,false",
    "att,rows,false",
    "atc,population,false",
    "ato,population,false",
    "ate,population,true",
    "att,rows,true"
  })
  void theIntervalIsThatOfDenseMatrices(String estimand, String target, boolean clustered) {
    Data data = skewedWithOneScore();
    int[] units =
        IntStream.range(0, data.n()).map(i -> clustered ? (int) data.x()[CLUSTER][i] : i).toArray();
    double[] dense = dense(data, estimand, target.equals("population"), units);
    ToDoubleFunction<Integer> power =
        k -> Arrays.stream(dense).skip(1).map(u -> Math.pow(u, k)).sum();
    double s = Math.sqrt(power.applyAsDouble(2));
    double t =
        new TDistribution(Math.max(2, 2 * Math.pow(s, 4) / power.applyAsDouble(4)))
            .inverseCumulativeProbability(0.975);
    double z = new NormalDistribution().inverseCumulativeProbability(0.975);
    double c = (2 * z * z + 1) * power.applyAsDouble(3) / (6 * s * s * s);

    Estimate found =
        estimate(
            data, study(data).estimand(estimand).target(target), clustered ? CLUSTER : Layout.NONE);
    assertThat(found.estimand()).isEqualTo(estimand);
    assertThat(found.estimate()).isCloseTo(dense[0], within(1e-7));
    assertThat(found.stdError()).isCloseTo(s, within(1e-7));
    assertThat(found.ciLow()).isCloseTo(dense[0] - s * (t + Math.max(0, -c)), within(1e-6));
    assertThat(found.ciHigh()).isCloseTo(dense[0] + s * (t + Math.max(0, c)), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"1", "-1"})
  void theIntervalAtOneLessThePValueJustReachesNoEffect(int sign) {
    Data data = skewedWithOneScore().withOutcome(y -> sign * y);
    double p = estimate(data, study(data), Layout.NONE).pValue();
    Estimate edge = estimate(data, study(data).level(1 - p), Layout.NONE);
    assertThat(sign > 0 ? edge.ciLow() : edge.ciHigh()).isCloseTo(0, within(1e-6));
  }

  @Test
  void onOrdinaryRowsItIsTheSplineWithALittleMoreRoom() {
    Data data = Data.random(3, 2_000, 0.5);
    Analysis analysis = data.analyse(data.fitted().adapt("never"));
    Estimate adaptive = Estimates.of(analysis, "adaptive");
    Estimate spline = Estimates.of(analysis, "spline");
    assertThat(adaptive.estimate()).isEqualTo(spline.estimate());
    assertThat((adaptive.ciHigh() - adaptive.ciLow()) / (spline.ciHigh() - spline.ciLow()))
        .isBetween(1.0, 1.05);
  }

  @Test
  void aFewExtremeScoresCannotCarryTheCurveOutOfRange() {
    Data trial = Data.random(4, 3_000, 0.2);
    double[] p = trial.p().clone();
    IntStream.range(0, trial.n()).filter(i -> !trial.d()[i]).limit(6).forEach(i -> p[i] = 1e-200);
    Data data = new Data(trial.d(), trial.y(), trial.x(), p);
    Analysis analysis = data.analyse(study(data));
    Estimate adaptive = Estimates.of(analysis, "adaptive");
    Estimate ordinary = Estimates.of(trial.analyse(study(trial)), "adaptive");
    assertThat(Estimates.of(analysis, "spline").stdError()).isGreaterThan(2 * ordinary.stdError());
    assertThat(adaptive.stdError()).isLessThan(1.1 * ordinary.stdError());
    assertThat(adaptive.estimate()).isCloseTo(ordinary.estimate(), within(ordinary.stdError() / 2));
    assertThat(adaptive.note()).contains("held level");
  }

  @Test
  void risksAndTheirIntervalStayPossible() {
    int cut = 0;
    for (int seed = 0; seed < 40; seed++) {
      Data data = Data.random(seed, 40, 2).withOutcome(y -> y > 2 ? 1 : 0);
      Analysis analysis = data.analyse(data.fitted().adapt("never").estimators("adaptive"));
      Estimate found = analysis.quoted().orElse(null);
      if (found != null && found.estimate() != null) {
        assertThat(List.of(found.means().treated().estimate(), found.means().control().estimate()))
            .allSatisfy(risk -> assertThat(risk).isBetween(0.0, 1.0));
        assertThat(found.estimate()).isBetween(found.ciLow(), found.ciHigh());
        assertThat(Math.max(-found.ciLow(), found.ciHigh())).isLessThanOrEqualTo(1);
        cut += found.note() != null && found.note().contains("cut off") ? 1 : 0;
      }
    }
    assertThat(cut).isPositive();
  }

  @Test
  void heavyTailsIsRaisedWhereAFewOutcomesDecide() {
    Data data = Data.random(6, 3_000, 0.3);
    assertThat(Estimates.codes(data.analyse(data.fitted().adapt("never"))))
        .doesNotContain("heavy-tails");
    Data wild = data.withOutcome(y -> Math.exp(1.5 * y));
    assertThat(Estimates.codes(wild.analyse(wild.fitted().adapt("never")))).contains("heavy-tails");
  }
}
