package io.tailtrim.learner.surface;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.learner.FeatureRows;
import io.tailtrim.learner.Loss;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** How far a surface may go on a row unlike the others. */
class SurfaceTest {
  @Test
  void oneWildRowDoesNotSetTheLimitOfAnOutcomesSurface() {
    float[] x = new float[1_000];
    IntStream.range(0, x.length).forEach(i -> x[i] = i);
    x[999] = 1e6f;
    FeatureRows rows = new FeatureRows(new float[][] {x}, new int[0][], null, 0, x.length);
    Surface slope =
        Surface.of(
            List.of(FactorProduct.ONE.times(new FeatureFactor(0, FeatureFactor.Shape.LINEAR, 0))),
            new double[] {2});
    // The third largest x is 997, and the third smallest 2.
    assertThat(slope.heldTo(rows, Loss.SQUARED).margins(rows))
        .startsWith(0, 2, 4)
        .endsWith(1_996, 2 * (997 + (997 - 2) / 4.0));
    assertThat(slope.heldTo(rows, Loss.LOGISTIC).margins(rows)).startsWith(0).endsWith(2e6);
  }
}
