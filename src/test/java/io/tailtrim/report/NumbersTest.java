package io.tailtrim.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumbersTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      -14593.2  | 2466    | -14,593
      3.44049   | 0.4871  | 3.440
      -0.00001  | 0.5     | 0.000
      3e15      | 2466    | 3e15
      1.234e-9  | 2e-10   | 1.234e-9
      0         | 2e-10   | 0
      2.5       | 0       | 2.50
      2.5       | 1e-16   | 2.5000000
                | 1       | -
      """)
  void aValueIsAsPreciseAsItsError(Double value, Double error, String expected) {
    assertThat(Numbers.toPrecisionOf(value, error)).isEqualTo(expected);
  }

  @Test
  void nothingNearABoundIsRoundedOntoIt() {
    assertThat(Numbers.probability(0.9999999)).isEqualTo("1 - 1e-7");
    assertThat(Numbers.probability(1e-12)).isEqualTo("1e-12");
    assertThat(Numbers.brief(0.99999)).isEqualTo("1.00");
    assertThat(Numbers.share(0.00001)).isEqualTo("<0.1%");
    assertThat(Numbers.share(0.99999)).isEqualTo(">99.9%");
    assertThat(Numbers.pValue(0.0)).isEqualTo("<0.001");
    assertThat(Numbers.level(0.9973)).isEqualTo("99.73%");
  }
}
