package io.tailtrim.basis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.linalg.Moments;
import io.tailtrim.sample.MemorySample;
import io.tailtrim.sample.Rows;
import io.tailtrim.testing.Data;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CurvesTest {
  private static final Data DATA = Data.random(5, 20_001, 1);

  private static Rows rows(MemorySample sample) {
    return Rows.of(sample.census(), null, sample.census().arms(null));
  }

  static Stream<DoubleUnaryOperator> columns() {
    return Stream.of(x -> x, x -> Math.exp(20 * x), x -> Math.rint(2 * x), x -> 1e9 + x / 1e3);
  }

  @ParameterizedTest
  @MethodSource("columns")
  void quantilesAreExactOnAnyPartitioning(DoubleUnaryOperator change) {
    Data data = DATA.withColumn(0, change);
    MemorySample whole = data.sample(1);
    MemorySample parts = data.shuffled(3).sample(17);
    double[] found = Quantiles.of(rows(whole), 0, 7).run(whole);
    assertThat(Quantiles.of(rows(parts), 0, 7).run(parts)).containsExactly(found);
    Percentile ofR = new Percentile().withEstimationType(Percentile.EstimationType.R_7);
    for (int k = 1; k < 7; k++) {
      double expected = ofR.evaluate(data.x()[0], 100.0 * k / 7);
      assertThat(found[k - 1]).isCloseTo(expected, within(1e-12 * Math.abs(expected)));
    }
  }

  @Test
  void aDegreeThatTheValuesCannotSupportIsZeroAndNotNoise() {
    MemorySample sample = DATA.withColumn(0, x -> x < 0 ? 0.1 : x < 1 ? 0.7 : 3.3).sample(3);
    Polynomials fitted =
        Polynomials.fit("x", List.of("1", "2", "3", "4"), rows(sample), 0).run(sample);
    double[] values = new double[4];
    fitted.evaluate(0.7, values);
    assertThat(IntStream.range(0, 4).filter(k -> values[k] != 0)).containsExactly(0, 1);
  }

  @Test
  void knotsOnAnEndMoveInside() {
    Moments x = Moments.of(new double[] {0, 100}, 0, 2);
    List<String> names = List.of("1", "2", "3", "4");
    assertThat(NaturalSpline.atQuantiles("x", names, x, new double[] {0, 16, 100}).knots())
        .containsExactly(0, 2, 16, 89.5, 100);
    assertThat(NaturalSpline.atQuantiles("x", names, x, new double[] {0, 0, 0}).knots())
        .containsExactly(0, 100);
  }
}
