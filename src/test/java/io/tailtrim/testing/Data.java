package io.tailtrim.testing;

import io.tailtrim.Study;
import io.tailtrim.analysis.Analyst;
import io.tailtrim.analysis.SliceAccount;
import io.tailtrim.propensity.Solver;
import io.tailtrim.result.Analysis;
import io.tailtrim.result.RowCounts;
import io.tailtrim.sample.Block;
import io.tailtrim.sample.Census;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.MemorySample;
import io.tailtrim.sample.Sample;
import io.tailtrim.sample.Slice;
import io.tailtrim.study.ColumnOptions;
import io.tailtrim.study.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/** A small sample as plain arrays. {@code x} is by column; {@code p} is the true propensity. */
public record Data(boolean[] d, double[] y, double[][] x, double[] p) {

  /** Three covariates, the last binary, and an outcome that depends on them. */
  public static Data random(long seed, int n, double strength) {
    Random random = new Random(seed);
    Data data = new Data(new boolean[n], new double[n], new double[3][n], new double[n]);
    for (int i = 0; i < n; i++) {
      double a = data.x[0][i] = random.nextGaussian();
      double b = data.x[1][i] = random.nextGaussian();
      double c = data.x[2][i] = random.nextInt(2);
      data.p[i] = 1 / (1 + Math.exp(-0.2 - strength * a - 0.3 * b + 0.4 * c));
      data.d[i] = random.nextDouble() < data.p[i];
      data.y[i] = 1 + a + 0.5 * b * b + (data.d[i] ? 1 + 0.5 * a : 0) + random.nextGaussian();
    }
    return data;
  }

  public int n() {
    return y.length;
  }

  public Data withOutcome(DoubleUnaryOperator change) {
    return new Data(d, Arrays.stream(y).map(change).toArray(), x, p);
  }

  public Data withColumn(int column, DoubleUnaryOperator change) {
    double[][] changed = x.clone();
    changed[column] = Arrays.stream(x[column]).map(change).toArray();
    return new Data(d, y, changed, p);
  }

  public Data plusColumn(IntToDoubleFunction value) {
    double[][] wider = Arrays.copyOf(x, x.length + 1);
    wider[x.length] = IntStream.range(0, n()).mapToDouble(value).toArray();
    return new Data(d, y, wider, p);
  }

  public Data withArms(IntPredicate treated) {
    boolean[] arms = new boolean[n()];
    IntStream.range(0, n()).forEach(i -> arms[i] = treated.test(i));
    return new Data(arms, y, x, p);
  }

  public Data rows(int[] rows) {
    UnaryOperator<double[]> pick =
        column -> Arrays.stream(rows).mapToDouble(i -> column[i]).toArray();
    return new Data(
            new boolean[rows.length],
            pick.apply(y),
            Arrays.stream(x).map(pick).toArray(double[][]::new),
            pick.apply(p))
        .withArms(i -> d[rows[i]]);
  }

  public Data shuffled(long seed) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, n()).boxed().toList());
    Collections.shuffle(order, new Random(seed));
    return rows(order.stream().mapToInt(Integer::intValue).toArray());
  }

  /** In this many blocks. The numeric columns are the covariates and then p. */
  public MemorySample sample(int blocks) {
    return sample(blocks, Layout.NONE);
  }

  /** The same with the whole numbers in one covariate as clusters. */
  public MemorySample sample(int blocks, int clusterColumn) {
    List<Block> parts = new ArrayList<>();
    for (int b = 0; b < blocks; b++) {
      int from = (int) ((long) n() * b / blocks);
      Data part = rows(IntStream.range(from, (int) ((long) n() * (b + 1) / blocks)).toArray());
      parts.add(
          MemorySample.block(
              from,
              part.arms(),
              part.y,
              part.plusColumn(i -> part.p[i]).x,
              null,
              clusterColumn == Layout.NONE
                  ? null
                  : Arrays.stream(part.x[clusterColumn]).mapToLong(Math::round).toArray()));
    }
    return new MemorySample(parts);
  }

  public int[] arms() {
    return IntStream.range(0, n()).map(i -> d[i] ? 1 : 0).toArray();
  }

  private List<String> names() {
    return IntStream.rangeClosed(1, x.length).mapToObj(j -> "x" + j).toList();
  }

  /** A study that fits the propensity on every covariate. */
  public Study.Builder fitted() {
    return Study.builder()
        .outcome("y")
        .treatment("d")
        .covariates(names().toArray(String[]::new))
        .trimColumn("x1");
  }

  /** A study with the true propensity. */
  public Study.Builder supplied() {
    return fitted().covariates().propensity("p");
  }

  /** The production analysis, without Spark. */
  public Analysis analyse(Study.Builder study) {
    MemorySample sample = sample(3);
    return analyse(study, sample, sample.census());
  }

  public Analysis analyse(Study.Builder study, Sample sample, Census census) {
    return analyst(study, sample, census).analyse(List.of(account(n()))).get(0).analysis();
  }

  public Analyst analyst(Study.Builder study, Sample sample, Census census) {
    Settings settings = study.build().settings();
    List<Layout.Variable> all =
        IntStream.range(0, x.length).mapToObj(j -> new Layout.Variable(false, j)).toList();
    boolean supplied = settings.has(ColumnOptions.PROPENSITY);
    Layout layout =
        Layout.of(
                Stream.concat(names().stream(), Stream.of("p")).toList(),
                List.of(),
                List.of("y"),
                List.of())
            .with(ColumnOptions.COVARIATES, supplied ? List.of() : all)
            .with(
                ColumnOptions.OUTCOME_COVARIATES,
                settings.has(ColumnOptions.OUTCOME_COVARIATES) ? all : List.of())
            .with(
                ColumnOptions.PROPENSITY,
                supplied ? List.of(new Layout.Variable(false, x.length)) : List.of())
            .with(ColumnOptions.TRIM_COLUMN, List.of(new Layout.Variable(false, 0)));

    return new Analyst(sample, census, layout, settings, Solver.NEWTON);
  }

  static SliceAccount account(int rows) {
    return new SliceAccount(
        new Slice(null, 0),
        new RowCounts(rows, rows, 0, Map.of(), null, null, null, null, null, null),
        new Analysis.Arms("d", "1", "0"),
        List.of(),
        List.of());
  }

  /** With the columns id, y, d, p, x1, x2 and so on. */
  public Dataset<Row> frame() {
    StructType schema =
        StructType.fromDDL(
            "id INT, y DOUBLE, d INT, p DOUBLE, "
                + names().stream().map(name -> name + " DOUBLE").collect(Collectors.joining(", ")));
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < n(); i++) {
      List<Object> values = new ArrayList<>(List.of(i, y[i], d[i] ? 1 : 0, p[i]));
      for (double[] column : x) {
        values.add(column[i]);
      }
      rows.add(RowFactory.create(values.toArray()));
    }
    return TestSpark.session().createDataFrame(rows, schema);
  }
}
