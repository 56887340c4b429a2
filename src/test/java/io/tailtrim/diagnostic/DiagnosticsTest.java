package io.tailtrim.diagnostic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.result.Analysis;
import io.tailtrim.result.Balance;
import io.tailtrim.result.Overlap;
import io.tailtrim.result.Tails;
import io.tailtrim.testing.Data;
import io.tailtrim.testing.Estimates;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Balance and overlap on six rows, worked out on paper. */
class DiagnosticsTest {
  // Treated weights 2, 4, 1.25; control weights 2, 1.25, 10/9.
  private static final Data SIX =
      new Data(
          new boolean[] {true, true, true, false, false, false},
          new double[] {1, 2, 3, 4, 5, 6},
          new double[][] {{2, 1, 6, 3, 1, -1}},
          new double[] {0.5, 0.25, 0.8, 0.5, 0.2, 0.1});

  private static final Analysis ANALYSIS = SIX.analyse(SIX.supplied().outcomeCovariates("x1"));

  @Test
  void balance() {
    Balance row = ANALYSIS.balance().get(0);
    double treated = 15.5 / 7.25;
    double controlWeights = 3.25 + 10 / 9.0;
    double control = (7.25 - 10 / 9.0) / controlWeights;
    double treatedVariance = (57 - 7.25 * treated * treated) / (7.25 - 21.5625 / 7.25);
    double controlVariance =
        (19.25 + 10 / 9.0 - controlWeights * control * control)
            / (controlWeights - (5.5625 + 100 / 81.0) / controlWeights);
    assertThat(
            new double[] {
              row.treatedMeanBefore(),
              row.controlMeanBefore(),
              row.smdBefore(),
              row.varianceRatioBefore(),
              row.treatedMeanAfter(),
              row.controlMeanAfter(),
              row.smdAfter(),
              row.varianceRatioAfter()
            })
        .containsExactly(
            new double[] {
              3,
              1,
              2 / Math.sqrt(5.5),
              7 / 4.0,
              treated,
              control,
              (treated - control) / Math.sqrt(5.5),
              treatedVariance / controlVariance
            },
            within(1e-12));
    assertThat(Estimates.codes(ANALYSIS)).contains("imbalance");
  }

  @Test
  void overlap() {
    Overlap.Arm treated = ANALYSIS.overlap().treated();
    assertThat(
            new double[] {
              treated.effectiveSize(),
              treated.largestWeight(),
              treated.meanWeight(),
              treated.shareBeyondOtherArm(),
              treated.minPropensity(),
              treated.maxPropensity()
            })
        .containsExactly(
            new double[] {7.25 * 7.25 / 21.5625, 4, 7.25 / 6, 1 / 3.0, 0.25, 0.8}, within(1e-12));
    assertThat(IntStream.range(0, 20).filter(bin -> treated.histogram().get(bin) == 1))
        .containsExactly(5, 10, 16);
    assertThat(ANALYSIS.overlap().control().shareBeyondOtherArm())
        .isCloseTo(2 / 3.0, within(1e-12));
    assertThat(ANALYSIS.overlap().control().largestWeight()).isEqualTo(2);
  }

  @Test
  void theHillCurveAndTheTrimmedRow() {
    // Z is 2, 8, 3.75, -8, -6.25 and -20/3.
    double mean = (-0.5 - 20 / 3.0) / 6;
    assertThat(ANALYSIS.tails().hill().get(0).rightIndex())
        .isCloseTo(1 / Math.log((8 - mean) / (3.75 - mean)), within(1e-12));
    assertThat(ANALYSIS.tails().trimmedRows())
        .containsExactly(new Tails.TrimmedRow(Map.of(), true, 2, 0.25, 8));
  }
}
