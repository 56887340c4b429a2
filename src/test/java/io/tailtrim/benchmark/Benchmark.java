package io.tailtrim.benchmark;

import static org.apache.spark.sql.functions.expr;

import io.tailtrim.Study;
import io.tailtrim.Tailtrim;
import io.tailtrim.input.FrameTable;
import io.tailtrim.spark.Progress;
import java.io.File;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.storage.RDDInfo;

/**
 * The Spark side of scripts/benchmark. {@code Benchmark ROUNDS DATA COVARIATES CONTENDER...} runs
 * the contenders in turn, that many times in one JVM, and prints each one's best time and other
 * measures as lines of "name value".
 */
public final class Benchmark {
  private final SparkSession spark;
  private final String path;
  private final String[] covariates;
  private final AtomicLong resultBytes = new AtomicLong();
  private final Map<String, Double> least = new LinkedHashMap<>();

  private Benchmark(SparkSession spark, String path, String[] covariates) {
    this.spark = spark;
    this.path = path;
    this.covariates = covariates;
    spark
        .sparkContext()
        .addSparkListener(
            new SparkListener() {
              @Override
              public void onTaskEnd(SparkListenerTaskEnd end) {
                resultBytes.addAndGet(end.taskMetrics().resultSize());
              }
            });
  }

  public static void main(String[] args) throws Exception {
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[*]")
            .config("spark.ui.enabled", "false")
            .config("spark.driver.host", "127.0.0.1")
            .getOrCreate()) {
      Benchmark benchmark = new Benchmark(spark, args[1], args[2].split(","));
      int rounds = Integer.parseInt(args[0]);
      for (int round = 0; round < rounds; round++) {
        for (String contender : Arrays.copyOfRange(args, 3, args.length)) {
          // "name:N" takes part in the last N rounds only, for contenders that take minutes.
          String[] parts = contender.split(":");
          if (parts.length == 1 || rounds - round <= Integer.parseInt(parts[1])) {
            benchmark.measure(parts[0], rounds > 1);
          }
        }
      }
      benchmark.least.forEach(
          (name, value) -> System.out.printf(Locale.ROOT, "%s %.6f%n", name, value));
    }
  }

  private void measure(String contender, boolean warm) throws Exception {
    if (warm) {
      System.gc();
      spark.sparkContext().listenerBus().waitUntilEmpty();
    }
    resultBytes.set(0);
    long start = System.nanoTime();
    double answer = run(contender);
    double seconds = (System.nanoTime() - start) / 1e9;
    spark.sparkContext().listenerBus().waitUntilEmpty();
    System.err.printf(Locale.ROOT, "  %s: %.2f s%n", contender, seconds);
    least.merge(contender, seconds, Math::min);
    least.put(contender + ".answer", answer);
    least.put(contender + ".driver-bytes", (double) resultBytes.get());
  }

  private double run(String contender) {
    if (contender.equals("count")) {
      return spark.read().option("header", true).csv(path).count();
    }
    Dataset<Row> rows = spark.read().parquet(path);
    Study.Builder study =
        Study.builder()
            .outcome("y")
            .treatment("d")
            .covariates(covariates)
            .estimators("bias-corrected");
    return switch (contender) {
      case "floor" ->
          rows.selectExpr(
                  Stream.concat(Stream.of("y", "d"), Arrays.stream(covariates))
                      .map(name -> "sum(" + name + ")")
                      .toArray(String[]::new))
              .first()
              .getDouble(0);
      case "tailtrim" -> tailtrim(contender, rows, study);
      case "in-8-partitions" -> tailtrim(contender, rows.repartition(8), study);
      case "ipw" -> tailtrim(contender, rows, study.estimators("ipw"));
      case "default" -> tailtrim(contender, rows, study.estimators());
      case "category" ->
          tailtrim(contender, rows, study.covariates(String.join(",", covariates), "level"));
      case "subgroups" -> tailtrim(contender, rows, study.by("subgroup"));
      case "recipe" -> Recipe.withLogisticRegression(rows, covariates);
      case "glm-recipe" -> Recipe.withGeneralizedLinearRegression(rows, covariates);
      case "add-labels" -> addLabels(rows);
      case "export" -> export(rows);
      default -> throw new IllegalArgumentException(contender);
    };
  }

  private double tailtrim(String contender, Dataset<Row> rows, Study.Builder study) {
    Progress cacheMeter =
        new Progress() {
          @Override
          public void stage(String name) {
            if (name.endsWith("pass 2")) {
              RDDInfo[] cached = spark.sparkContext().getRDDStorageInfo();
              least.put(
                  contender + ".cached-bytes",
                  Arrays.stream(cached).mapToDouble(rdd -> rdd.memSize() + rdd.diskSize()).sum());
              least.put(
                  contender + ".spilled-bytes",
                  Arrays.stream(cached).mapToDouble(RDDInfo::diskSize).sum());
            }
            if (Boolean.getBoolean("stages")) {
              System.err.printf(Locale.ROOT, "    %.2f %s%n", System.nanoTime() / 1e9 % 1000, name);
            }
          }

          @Override
          public void advance(long done, long total) {}
        };
    return Tailtrim.estimate(FrameTable.of(rows), study.build(), cacheMeter, null)
        .headline()
        .estimate()
        .orElseThrow();
  }

  /**
   * Copies the data with a 200-level text column and a 100-level subgroup, both unrelated to the
   * rest.
   */
  private double addLabels(Dataset<Row> rows) {
    rows.withColumn("level", expr("concat('level-', pmod(xxhash64(id), 200))"))
        .withColumn("subgroup", expr("int(pmod(xxhash64(id, 1), 100))"))
        .write()
        .mode("overwrite")
        .parquet(path + "-labelled");
    return 0;
  }

  /** For R and Python: each row as little-endian doubles, y and d first. */
  private double export(Dataset<Row> rows) {
    String folder = path + "-doubles";
    new File(folder).mkdirs();
    rows.selectExpr(
            Stream.concat(Stream.of("y", "double(d)"), Arrays.stream(covariates))
                .toArray(String[]::new))
        .queryExecution()
        .toRdd()
        .toJavaRDD()
        .foreachPartition(
            part -> {
              try (OutputStream out =
                  new java.io.BufferedOutputStream(
                      Files.newOutputStream(
                          Path.of(folder, "part-" + org.apache.spark.TaskContext.getPartitionId())),
                      1 << 20)) {
                while (part.hasNext()) {
                  InternalRow row = part.next();
                  ByteBuffer bytes =
                      ByteBuffer.allocate(Double.BYTES * row.numFields())
                          .order(ByteOrder.LITTLE_ENDIAN);
                  IntStream.range(0, row.numFields())
                      .forEach(j -> bytes.putDouble(row.getDouble(j)));
                  out.write(bytes.array());
                }
              }
            });
    return 0;
  }
}
