package io.tailtrim.testing;

import io.tailtrim.Study;
import io.tailtrim.analysis.Analyst;
import io.tailtrim.linalg.Gather;
import io.tailtrim.propensity.Solver;
import io.tailtrim.result.Analysis;
import io.tailtrim.sample.Arms;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.MemorySample;
import io.tailtrim.study.ColumnOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A small sample as studies are run: any number of arms, and optionally sampling weights, clusters
 * and outcomes that were not seen. {@code x} is by column.
 */
public record Survey(int[] arms, double[] y, double[][] x, double[] weights, long[] clusters) {
  /** Two covariates, and an outcome between 0 and 1. */
  public static Survey random(long seed, int n, int count) {
    Random random = new Random(seed);
    Survey survey = new Survey(new int[n], new double[n], new double[2][n], null, null);
    for (int i = 0; i < n; i++) {
      double a = survey.x[0][i] = random.nextGaussian();
      double b = survey.x[1][i] = random.nextGaussian();
      double best = Double.NEGATIVE_INFINITY;
      for (int arm = 0; arm < count; arm++) {
        double utility =
            0.5 * arm * a - 0.4 * (arm % 2) * b - Math.log(-Math.log(random.nextDouble()));
        survey.arms[i] = utility > best ? arm : survey.arms[i];
        best = Math.max(best, utility);
      }
      survey.y[i] =
          1 / (1 + Math.exp(-0.4 * survey.arms[i] - 0.6 * a - 0.3 * b * b - random.nextGaussian()));
    }
    return survey;
  }

  public static Survey of(Data data) {
    return new Survey(data.arms(), data.y(), data.x(), null, null);
  }

  public int n() {
    return y.length;
  }

  public int count() {
    return 1 + Arrays.stream(arms).max().orElseThrow();
  }

  public Survey weighted(IntToDoubleFunction weight) {
    return new Survey(arms, y, x, IntStream.range(0, n()).mapToDouble(weight).toArray(), clusters);
  }

  public Survey clustered(IntUnaryOperator cluster) {
    return new Survey(
        arms, y, x, weights, IntStream.range(0, n()).map(cluster).asLongStream().toArray());
  }

  public Survey withOutcome(IntToDoubleFunction outcome) {
    return new Survey(
        arms, IntStream.range(0, n()).mapToDouble(outcome).toArray(), x, weights, clusters);
  }

  /** Loses about a fifth of the outcomes, more where the first covariate is high. */
  public Survey withGaps() {
    Random random = new Random(1);
    return withOutcome(
        i ->
            random.nextDouble() < 1 / (1 + Math.exp(1.6 - 0.7 * x[0][i] - 0.3 * arms[i]))
                ? Double.NaN
                : y[i]);
  }

  public Survey rows(int[] rows) {
    return new Survey(
        Arrays.stream(rows).map(i -> arms[i]).toArray(),
        Gather.rows(y, rows),
        Gather.rows(x, rows),
        Gather.rows(weights, rows),
        clusters == null ? null : Arrays.stream(rows).mapToLong(i -> clusters[i]).toArray());
  }

  /** In three blocks. */
  public MemorySample sample() {
    return new MemorySample(
        IntStream.range(0, 3)
            .mapToObj(
                b -> {
                  Survey part = rows(IntStream.range(n() * b / 3, n() * (b + 1) / 3).toArray());
                  return MemorySample.block(
                      n() * b / 3, part.arms, part.y, part.x, part.weights, part.clusters);
                })
            .toList());
  }

  private List<String> names() {
    return IntStream.rangeClosed(1, x.length).mapToObj(j -> "x" + j).toList();
  }

  public Study.Builder study() {
    return Study.builder()
        .outcome("y")
        .treatment("d")
        .covariates(names().toArray(String[]::new))
        .trimColumn("x1")
        .estimators("all");
  }

  /** The effect on the treated is about arm 1. */
  public Layout layout() {
    List<String> keys = IntStream.range(0, count()).mapToObj(String::valueOf).toList();
    return Layout.of(names(), List.of(), List.of("y"), List.of())
        .with(
            ColumnOptions.COVARIATES,
            IntStream.range(0, x.length).mapToObj(j -> new Layout.Variable(false, j)).toList())
        .with(ColumnOptions.TRIM_COLUMN, List.of(new Layout.Variable(false, 0)))
        .withArms(new Arms(keys, keys, 1));
  }

  /** The production analysis of each arm but the control, without Spark. */
  public List<Analysis> analyse(Study.Builder study) {
    return analyse(study, layout());
  }

  public List<Analysis> analyse(Study.Builder study, Layout layout) {
    MemorySample sample = sample();
    return new Analyst(sample, sample.census(), layout, study.build().settings(), Solver.NEWTON)
        .analyse(List.of(Data.account(n()))).stream().map(Analyst.Analysed::analysis).toList();
  }

  public Analysis first(Study.Builder study) {
    return analyse(study).get(0);
  }
}
