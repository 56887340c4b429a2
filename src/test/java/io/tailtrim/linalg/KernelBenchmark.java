package io.tailtrim.linalg;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import io.tailtrim.sample.Tile;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * One tile's cross-products: the two kernels in use, a simple loop, and Spark's BLAS in Java, with
 * the Vector API, and on the system's libblas.so.3. To measure OpenBLAS, make that the system's,
 * and let it use one thread.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 2, time = 1)
@Fork(1)
public class KernelBenchmark {
  private static final int ROWS = Tile.CAPACITY;

  @Param({"21", "201"})
  public int terms;

  private final BLAS blas = JavaBLAS.getInstance();
  private double[][] columns;
  private double[] flat;
  private double[] sums;
  private float[][] weights;
  private float[][] inputs;
  private float[][] outputs;

  @Setup
  public void fill() {
    flat = new Random(1).doubles((long) terms * ROWS).toArray();
    columns = new double[terms][];
    Arrays.setAll(columns, j -> Arrays.copyOfRange(flat, j * ROWS, (j + 1) * ROWS));
    sums = new double[terms * terms];
    weights = new float[terms][terms];
    inputs = new float[terms][ROWS];
    outputs = new float[terms][ROWS];
  }

  @Benchmark
  public double[] kernel() {
    Kernels.addCrossProducts(columns, columns[0], ROWS, sums);
    return sums;
  }

  @Benchmark
  public double[] wideKernel() {
    WideKernel.addCrossProducts(columns, columns[0], ROWS, sums);
    return sums;
  }

  /**
   * A layer of the learner's network, with as many units as there are terms, in single precision.
   */
  @Benchmark
  public float[][] networkLayer() {
    FloatMatrices.multiplyLong(outputs, weights, inputs, ROWS);
    return outputs;
  }

  @Benchmark
  public double[] plainLoop() {
    for (int r = 0; r < terms; r++) {
      for (int c = 0; c <= r; c++) {
        double sum = 0;
        for (int i = 0; i < ROWS; i++) {
          sum += columns[r][i] * columns[c][i];
        }
        sums[r * terms + c] += sum;
      }
    }
    return sums;
  }

  @Benchmark
  public double[] blas() {
    blas.dgemm("T", "N", terms, terms, ROWS, 1, flat, ROWS, flat, ROWS, 1, sums, terms);
    return sums;
  }

  /** Fails where there is no such library. */
  @Benchmark
  public double[] nativeBlas() {
    NativeBLAS.getInstance().dsyrk("U", "T", terms, ROWS, 1, flat, ROWS, 1, sums, terms);
    return sums;
  }

  @Benchmark
  @Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
  public double[] vectorBlas() {
    return blas();
  }
}
