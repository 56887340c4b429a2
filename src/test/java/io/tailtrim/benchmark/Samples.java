package io.tailtrim.benchmark;

import io.tailtrim.cli.Main;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;

/** The benchmark's data: each sample is generated when first asked for, and kept. */
final class Samples {
  private final SparkSession spark;
  private final Path folder;

  Samples(SparkSession spark, Path folder) {
    this.spark = spark;
    this.folder = folder;
  }

  static String[] covariates(int count) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(j -> j <= 3 ? "x" + j : "e" + (j - 3))
        .toArray(String[]::new);
  }

  static void command(String line, String... more) {
    StringWriter messages = new StringWriter();
    String[] args =
        Stream.concat(Stream.of(line.split(" ")), Stream.of(more)).toArray(String[]::new);
    if (Main.run(args, new PrintWriter(new StringWriter()), new PrintWriter(messages)) != 0) {
      throw new IllegalStateException(messages.toString());
    }
  }

  String plain(long rows, int covariates, String format) {
    return generated(
        rows + "x" + covariates + (format.equals("csv") ? "-csv" : ""),
        "stress --beta 1 --n %d --extra-covariates %d --format %s"
            .formatted(rows, covariates - 3, format));
  }

  String smooth(long rows, int covariates) {
    return generated(
        rows + "x" + covariates + "-smooth",
        "smooth --n %d --extra-covariates %d".formatted(rows, covariates - 10));
  }

  String sparse(long rows, int features) {
    return generated(
        rows + "x" + features + "-sparse", "sparse --n %d --features %d".formatted(rows, features));
  }

  String stores(long rows) {
    return generated(rows + "-stores", "stores --n " + rows);
  }

  private String generated(String name, String design) {
    Path path = folder.resolve(name);
    if (!Files.exists(path)) {
      command("generate --design " + design + " --output", path.toString());
    }
    return path.toString();
  }

  /** Twenty covariates, and columns for the other roles that are unrelated to them. */
  String withRoles(long rows) {
    Stream<String> roles =
        Stream.of(
            "*",
            "concat('level-', pmod(xxhash64(id), 200)) level",
            "int(pmod(xxhash64(id, 1), 100)) subgroup",
            "0.5d + pmod(xxhash64(id, 2), 100) / 100d weight",
            "pmod(xxhash64(id, 3), " + rows / 10 + ") household",
            "pmod(xxhash64(id, 3), " + Math.max(50, rows / 10_000) + ") town",
            "int(2 * d + pmod(xxhash64(id, 4), 2)) arm");
    Stream<String> outcomes =
        IntStream.range(1, 10).mapToObj(j -> "y + randn(%1$d) y%1$d".formatted(j));
    String[] columns = Stream.concat(roles, outcomes).toArray(String[]::new);
    return derived(rows, "roles", data -> data.selectExpr(columns));
  }

  /** Twenty covariates, of which twelve are indicators and five are ages. */
  String wholeNumbers(long rows) {
    Stream<String> rounded =
        IntStream.rangeClosed(1, 17)
            .mapToObj(
                j ->
                    (j <= 12 ? "int(e%1$d > 0) e%1$d" : "int(45 + 10 * e%1$d) e%1$d").formatted(j));
    String[] columns =
        Stream.concat(Stream.of("y", "d", "x1", "x2", "x3"), rounded).toArray(String[]::new);
    return derived(rows, "whole", data -> data.selectExpr(columns));
  }

  /** Twenty covariates, a status, and a time in whole days that depends on them and on the arm. */
  String withTimes(long rows) {
    String event = "-ln(rand(1)) * 3000 * exp(0.3 * d - 0.5 * x1 - 0.3 * x2) event";
    return derived(
        rows,
        "times",
        data ->
            data.selectExpr("*", event, "-ln(rand(2)) * 3000 censoring")
                .selectExpr(
                    "*",
                    "double(event <= censoring) status",
                    "double(floor(least(event, censoring))) days"));
  }

  /** Twenty covariates in so many files. */
  String inParts(long rows, int files) {
    return derived(rows, "in-" + files, data -> data.repartition(files));
  }

  /** The plain sample of twenty covariates, changed. */
  private String derived(long rows, String name, UnaryOperator<Dataset<Row>> change) {
    Path path = folder.resolve(rows + "x20-" + name);
    if (!Files.exists(path.resolve("_SUCCESS"))) {
      change
          .apply(spark.read().parquet(plain(rows, 20, "parquet")))
          .write()
          .mode("overwrite")
          .parquet(path.toString());
    }
    return path.toString();
  }

  /** Copies of one file of 100 rows and 3 covariates. */
  String manyFiles(long count, String format) throws IOException {
    Path path = folder.resolve(count + "-files-" + format);
    if (!Files.exists(path.resolve("_SUCCESS"))) {
      File part =
          FileUtils.listFiles(new File(plain(100, 3, format)), new String[] {format}, false)
              .iterator()
              .next();
      for (int i = 0; i < count; i++) {
        FileUtils.copyFile(part, path.resolve("part-" + i + "." + format).toFile());
      }
      Files.createFile(path.resolve("_SUCCESS"));
    }
    return path.toString();
  }

  /** For R and Python: each row as little-endian doubles, the leading columns first. */
  double export(String path, String[] covariates, String... leading) {
    Dataset<Row> rows = spark.read().parquet(path);
    String folder = path + "-doubles";
    new File(folder).mkdirs();
    rows.selectExpr(
            Stream.concat(Stream.of(leading), Arrays.stream(covariates)).toArray(String[]::new))
        .queryExecution()
        .toRdd()
        .toJavaRDD()
        .foreachPartition(
            part -> {
              try (OutputStream out =
                  new BufferedOutputStream(
                      Files.newOutputStream(
                          Path.of(folder, "part-" + TaskContext.getPartitionId())),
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
