package io.tailtrim.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;

class KernelsTest {
  @Test
  void momentsLeaveOutWhatIsMissing() {
    double[] x = new Random(1).doubles(101, 1e6, 1e6 + 1).toArray();
    x[3] = x[40] = x[100] = Double.NaN;
    SummaryStatistics expected = new SummaryStatistics();
    Arrays.stream(x, 3, 101).filter(Double::isFinite).forEach(expected::addValue);

    Moments moments = Moments.of(x, 3, 101);

    assertThat(moments.count()).isEqualTo(95);
    assertThat(moments.mean()).isCloseTo(expected.getMean(), within(1e-9));
    assertThat(moments.variance()).isCloseTo(expected.getVariance(), within(1e-9));
    assertThat(moments.min()).isEqualTo(expected.getMin());
    assertThat(moments.max()).isEqualTo(expected.getMax());
  }

  @Test
  void crossProductsOfEveryShapeEqualTheLibrarys() {
    Random random = new Random(1);
    for (int columns = 1; columns <= 70; columns++) {
      int rows = 1 + random.nextInt(70);
      double[][] x = new double[columns][];
      Arrays.setAll(x, j -> random.doubles(rows).toArray());
      double[] w = random.doubles(rows).toArray();
      RealMatrix weighted =
          MatrixUtils.createRealMatrix(x).multiply(MatrixUtils.createRealDiagonalMatrix(w));
      RealMatrix expected = weighted.multiply(MatrixUtils.createRealMatrix(x).transpose());
      SymmetricMatrix sums = new SymmetricMatrix(columns);
      Kernels.addCrossProducts(x, w, rows, sums.packed);
      SymmetricMatrix wide = new SymmetricMatrix(columns);
      WideKernel.addCrossProducts(x, w, rows, wide.packed);
      assertThat(wide.packed).containsExactly(sums.packed, within(1e-12));
      for (int r = 0; r < columns; r++) {
        for (int c = 0; c <= r; c++) {
          assertThat(sums.packed[SymmetricMatrix.rowStart(r) + c])
              .isCloseTo(expected.getEntry(r, c), within(1e-12));
        }
      }
    }
  }
}
