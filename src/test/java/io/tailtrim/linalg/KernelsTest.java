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

  @Test
  void productsOfFloatsInEveryShapeEqualTheLibrarys() {
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      int rows = 1 + random.nextInt(8),
          depth = 1 + random.nextInt(14),
          length = 1 + random.nextInt(40);
      RealMatrix left = wholeNumbers(random, rows, depth);
      RealMatrix right = wholeNumbers(random, depth, length);
      float[][] product = floats(wholeNumbers(random, rows, length));

      FloatMatrices.multiplyLong(product, floats(left), floats(right), length);

      assertThat(product).isDeepEqualTo(floats(left.multiply(right)));
      assertThat(FloatMatrices.timesShort(floats(left), floats(right))).isDeepEqualTo(product);
      assertThat(FloatMatrices.transposed(floats(right))).isDeepEqualTo(floats(right.transpose()));
    }
  }

  private static RealMatrix wholeNumbers(Random random, int rows, int columns) {
    double[][] cells = new double[rows][];
    Arrays.setAll(cells, r -> random.ints(columns, 1, 99).asDoubleStream().toArray());
    return MatrixUtils.createRealMatrix(cells);
  }

  private static float[][] floats(RealMatrix matrix) {
    float[][] cells = new float[matrix.getRowDimension()][matrix.getColumnDimension()];
    for (int r = 0; r < cells.length; r++) {
      for (int c = 0; c < cells[r].length; c++) {
        cells[r][c] = (float) matrix.getEntry(r, c);
      }
    }
    return cells;
  }

  @Test
  void aFusedProductInSoftwareHasTheBitsOfTheLibrarys() {
    // The product lies halfway between two floats, so the tiny addend alone decides the rounding.
    float factor = 1 + 0x1p-12f;
    for (float addend : new float[] {0x1p-80f, -0x1p-80f, 0, Float.POSITIVE_INFINITY}) {
      assertThat(Fused.inSoftware(factor, factor, addend))
          .isEqualTo(Math.fma(factor, factor, addend));
      assertThat(Fused.inSoftware(-factor, factor, addend))
          .isEqualTo(Math.fma(-factor, factor, addend));
    }
    Random random = new Random(1);
    for (int trial = 0; trial < 2_000; trial++) {
      float a = random.nextFloat() - 0.5f, b = random.nextFloat();
      float c = Math.scalb(random.nextFloat() - 0.5f, -random.nextInt(40));
      assertThat(Fused.inSoftware(a, b, c)).isEqualTo(Math.fma(a, b, c));
    }
  }

  @Test
  void aValueOnAnEdgeCountsAsNotBeyondIt() {
    double[] values = {-1, -0.0, 0, 0.5, 1, 2, 2.5, 1e300};

    assertThat(Edges.below(new double[] {-0.0, 1, 1, 2}, values, 8))
        .containsExactly(0, 0, 0, 1, 1, 3, 4, 4);
    assertThat(Edges.below(new double[0], values, 2)).containsExactly(0, 0);
  }
}
