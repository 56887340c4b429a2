package io.tailtrim.propensity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.linalg.Exp;
import io.tailtrim.linalg.StandardNormal;
import java.util.Random;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LinkTest {
  private static Scores at(Link link, double index) {
    Scores scores =
        new Scores(1, new double[2][1], new double[][] {{index}}, new double[1][1], new double[1]);
    link.evaluate(scores, 1);
    return scores;
  }

  @Test
  void theNormalTailEqualsTheLibrarysFarOut() {
    for (double x = 0; x < 37; x += 0.0137) {
      assertThat(StandardNormal.cdf(-x) / (0.5 * Erf.erfc(x / Math.sqrt(2))))
          .isCloseTo(1, within(1e-12));
    }
  }

  @Test
  void theExponentialIsTheLibrarysToTheLastPlaceOrTwo() {
    new Random(1)
        .doubles(200_000, -750, 750)
        .map(x -> x * Math.abs(x) / 750)
        .forEach(
            x ->
                assertThat(
                        Math.abs(
                            Double.doubleToLongBits(Exp.of(x))
                                - Double.doubleToLongBits(StrictMath.exp(x))))
                    .as("at %s", x)
                    .isLessThanOrEqualTo(2));
    assertThat(Exp.of(0)).isEqualTo(1);
    assertThat(Exp.of(Double.NEGATIVE_INFINITY)).isZero();
  }

  @Test
  void theProbitRatioSurvivesUnderflow() {
    // The asymptotic series x + 1/x - 2/x^3 + 10/x^5 - 74/x^7 at 40.
    assertThat(at(Link.PROBIT, -40).scores()[0][0]).isCloseTo(40.0249688472045, within(1e-10));
    assertThat(at(Link.PROBIT, 40).scores()[0][0]).isZero();
  }

  @ParameterizedTest
  @EnumSource(Link.class)
  void bothArmsProbabilitiesKeepTheirPrecision(Link link) {
    for (double index : new double[] {-30, -3, 0, 0.4, 30}) {
      Scores scores = at(link, index);
      assertThat(scores.own()[0] / link.cdf(index)).isCloseTo(1, within(1e-14));
      assertThat(scores.of(0)[0] / link.cdf(-index)).isCloseTo(1, within(1e-14));
    }
    assertThat(link.logLowerTail(-30)).isCloseTo(Math.log(link.cdf(-30)), within(1e-12));
    assertThat(link.cdf(link.quantile(0.003))).isCloseTo(0.003, within(1e-14));
  }
}
