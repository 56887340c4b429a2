package io.tailtrim.benchmark;

import io.tailtrim.Study;
import io.tailtrim.Tailtrim;
import io.tailtrim.source.FrameTable;
import io.tailtrim.spark.Progress;
import java.io.IOException;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * What can be timed, by name. Asking for a contender makes its data; running it gives an answer.
 */
record Contenders(SparkSession spark, Samples samples, long rows, Progress progress) {
  private static final String[] TWENTY = Samples.covariates(20);
  private static final int TREES = Integer.getInteger("trees", 20);

  DoubleSupplier named(String name) throws IOException {
    return switch (name) {
      case "tailtrim" -> main(study -> study);
      case "default" -> main(Study.Builder::estimators);
      case "unadapted" -> main(Contenders::unadapted);
      case "learned" -> smooth(rows, 20, study -> study);
      case "learned-linear" -> smooth(rows, 20, Contenders::unadapted);
      case "learned-small" -> smooth(rows, 10, study -> study);
      case "learned-large" -> smooth(rows * 10, 10, study -> study);
      case "outcomes" -> main(study -> study.estimators().outcome("y,y1,y2,y3,y4,y5,y6,y7,y8,y9"));
      case "category" -> main(study -> study.covariates(String.join(",", TWENTY), "level"));
      case "subgroups" -> main(study -> study.by("subgroup"));
      case "hajek" -> main(study -> study.estimators("hajek"));
      case "entropy" -> main(study -> study.estimators("entropy-att"));
      case "quantiles" -> main(study -> study.estimators("hajek").quantiles(0.25, 0.5, 0.9));
      case "weights" -> main(study -> study.weights("weight"));
      case "clusters" -> main(study -> study.cluster("household"));
      case "few-clusters" -> main(study -> study.cluster("town"));
      case "arms" -> main(study -> study.treatment("arm").control("0"));
      // The filter keeps 99% of the rows, and the expressions replace two of the covariates.
      case "expressions" ->
          main(
              study ->
                  study
                      .where("e1 > -2.33")
                      .covariates(
                          String.join(",", Samples.covariates(18)), "abs(e16)", "e17 * e15"));
      case "floor" -> on(samples.withRoles(rows), Contenders::sums);
      case "recipe" ->
          on(samples.withRoles(rows), data -> Recipe.withLogisticRegression(data, TWENTY));
      case "glm-recipe" ->
          on(samples.withRoles(rows), data -> Recipe.withGeneralizedLinearRegression(data, TWENTY));
      case "wide" -> plain(rows / 10, 200, study -> study);
      case "wide-recipe" ->
          on(
              parquet(rows / 10, 200),
              data -> Recipe.withLogisticRegression(data, Samples.covariates(200)));
      case "small" -> plain(rows, 10, study -> study);
      case "large" -> plain(rows * 10, 10, study -> study);
      case "few-rows", "many-rows" ->
          on(
              parquet(name.equals("few-rows") ? rows / 10 : rows, 10),
              data -> tailtrim(data.repartition(8), study(10)));
      case "whole-numbers" -> on(samples.wholeNumbers(rows), data -> tailtrim(data, study(20)));
      case "parts-8", "parts-100" ->
          on(
              samples.inParts(rows / 10, Integer.parseInt(name.substring(6))),
              data -> tailtrim(data, study(20)));
      case "others" -> plain(rows / 5, 20, study -> study);
      case "others-ipw" -> plain(rows / 5, 20, study -> study.estimators("ipw"));
      case "half" -> plain(rows / 2, 20, study -> study);
      case "export" -> {
        String path = parquet(rows / 5, 20);
        yield () -> samples.export(path, TWENTY, "y", "double(d)");
      }
      case "status" -> on(samples.withTimes(rows), data -> tailtrim(data, status()));
      case "survival" -> survival(rows);
      case "survival-tenth" -> survival(rows / 10);
      case "few-times", "many-times" ->
          on(
              samples.withTimes(name.equals("few-times") ? rows / 10 : rows),
              data -> tailtrim(data.repartition(8), timed()));
      case "export-times" -> {
        String path = samples.withTimes(rows / 10);
        yield () -> samples.export(path, TWENTY, "status", "double(d)", "days");
      }
      case "csv" -> fromFiles(samples.plain(3 * rows / 10, 20, "csv"), 20);
      case "csv-floor" -> csvFloor(samples.plain(3 * rows / 10, 20, "csv"));
      case "few-csv", "few-parquet" ->
          fromFiles(samples.manyFiles(Math.max(1, rows / 5_000), name.substring(4)), 3);
      case "many-csv", "many-parquet" ->
          fromFiles(samples.manyFiles(Math.max(1, rows / 500), name.substring(5)), 3);
      case "boosted" -> withFixedTrees(plain(rows / 10, 20, Contenders::boosted));
      case "boosted-recipe" ->
          on(parquet(rows / 10, 20), data -> Recipe.withBoostedTrees(data, TWENTY, TREES));
      case "sparse" -> sparse(rows / 10, 20_000);
      case "sparse-lasso" -> on(samples.sparse(rows / 10, 20_000), Recipe::lasso);
      case "sparse-few-rows" -> sparse(rows / 100, 20_000);
      case "sparse-narrow" -> sparse(rows / 10, 10_000);
      case "sparse-broad" -> sparse(rows / 10, 100_000);
      case "sparse-all-fitted" -> sparse(Math.max(25_000, rows / 200), 1_990);
      case "stores" -> stores(rows / 10, 20_000);
      case "stores-few-levels" -> stores(rows / 10, 2_000);
      case "stores-few-rows" -> stores(rows / 100, 2_000);
      case "count" ->
          () -> spark.read().option("header", true).csv(System.getProperty("example")).count();
      default -> throw new IllegalArgumentException("There is no contender " + name);
    };
  }

  private static Study.Builder study(int covariates) {
    return Study.builder()
        .outcome("y")
        .treatment("d")
        .covariates(Samples.covariates(covariates))
        .estimators("bias-corrected");
  }

  /** The default list without adaptive. */
  private static Study.Builder unadapted(Study.Builder study) {
    return study.estimators(
        "bias-corrected,bias-corrected-centered,tail-trimmed,ipw,hajek,aipw,aipw-pooled,spline,crude"
            .split(","));
  }

  private static Study.Builder status() {
    return study(20).outcome("status").estimators("hajek");
  }

  private static Study.Builder timed() {
    return status().time("days").horizon(1825);
  }

  private DoubleSupplier survival(long count) {
    return on(samples.withTimes(count), data -> tailtrim(data, timed()));
  }

  private static Study.Builder boosted(Study.Builder study) {
    return study.learner("boosted").estimators("aipw");
  }

  private DoubleSupplier main(UnaryOperator<Study.Builder> change) {
    return on(samples.withRoles(rows), data -> tailtrim(data, change.apply(study(20))));
  }

  private DoubleSupplier plain(long count, int covariates, UnaryOperator<Study.Builder> change) {
    return on(parquet(count, covariates), data -> tailtrim(data, change.apply(study(covariates))));
  }

  /** The default run on smooth shapes in ten covariates, where it learns both models. */
  private DoubleSupplier smooth(long count, int covariates, UnaryOperator<Study.Builder> change) {
    Study.Builder study =
        Study.builder()
            .outcome("y")
            .treatment("d")
            .covariates(covariates > 10 ? "x1..x10,e1..e" + (covariates - 10) : "x1..x10");
    return on(samples.smooth(count, covariates), data -> recommended(data, change.apply(study)));
  }

  /** The default run. */
  private DoubleSupplier sparse(long count, int features) {
    Study.Builder study = Study.builder().outcome("y").treatment("d").covariates("x", "features");
    return on(samples.sparse(count, features), data -> recommended(data, study));
  }

  /** The default run, with the stores merged into at most so many levels. */
  private DoubleSupplier stores(long count, int levels) {
    Study.Builder study =
        Study.builder()
            .outcome("y")
            .treatment("d")
            .covariates("x1", "x2", "shop")
            .categorical("shop");
    return on(
        samples.stores(count),
        data -> recommended(data.selectExpr("*", "cluster % " + levels + " shop"), study));
  }

  private double recommended(Dataset<Row> data, Study.Builder study) {
    return Tailtrim.estimate(FrameTable.of(data), study.build(), progress, null)
        .recommended()
        .estimate()
        .orElseThrow();
  }

  private String parquet(long count, int covariates) {
    return samples.plain(count, covariates, "parquet");
  }

  private DoubleSupplier on(String path, ToDoubleFunction<Dataset<Row>> work) {
    return () -> work.applyAsDouble(spark.read().parquet(path));
  }

  private double tailtrim(Dataset<Row> data, Study.Builder study) {
    return Tailtrim.estimate(FrameTable.of(data), study.build(), progress, null)
        .findings()
        .analyses()
        .get(0)
        .estimates()
        .get(0)
        .estimate();
  }

  private DoubleSupplier withFixedTrees(DoubleSupplier run) {
    return () -> {
      spark.conf().set("spark.tailtrim.learner.trees", TREES);
      try {
        return run.getAsDouble();
      } finally {
        spark.conf().unset("spark.tailtrim.learner.trees");
      }
    };
  }

  /** Through the command line's own way of opening files. */
  private static DoubleSupplier fromFiles(String path, int covariates) {
    return () -> {
      Samples.command(
          "estimate --outcome y --treatment d --estimators bias-corrected --covariates",
          String.join(",", Samples.covariates(covariates)),
          "--input",
          path);
      return 0;
    };
  }

  private DoubleSupplier csvFloor(String path) {
    StructType schema = spark.read().parquet(parquet(100, 20)).schema();
    return () -> sums(spark.read().schema(schema).option("header", true).csv(path));
  }

  private static double sums(Dataset<Row> data) {
    return data.selectExpr(
            Stream.concat(Stream.of("y", "d"), Stream.of(TWENTY))
                .map(name -> "sum(" + name + ")")
                .toArray(String[]::new))
        .first()
        .getDouble(0);
  }
}
