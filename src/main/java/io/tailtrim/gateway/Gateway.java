package io.tailtrim.gateway;

import io.tailtrim.Result;
import io.tailtrim.Study;
import io.tailtrim.Tailtrim;
import io.tailtrim.frontend.SourceArguments;
import io.tailtrim.ml.TailtrimEstimator;
import io.tailtrim.ml.TailtrimModel;
import io.tailtrim.output.OutputFolder;
import io.tailtrim.result.Json;
import io.tailtrim.source.FrameTable;
import io.tailtrim.source.Secrets;
import io.tailtrim.source.SourceOptions;
import io.tailtrim.source.Table;
import io.tailtrim.source.open.Sources;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Each method starts a {@link Call}. Where that gives a result, it is a {@link Rendered}. */
public final class Gateway {
  private static final Secrets NONE = Secrets.of(Map.of());

  /**
   * What to estimate, as JSON from Python.
   *
   * @param study in the form of {@link Study#fromJson}
   * @param source the command line's arguments for the source; empty for a frame
   * @param output a folder, or null
   */
  record Request(
      String study,
      List<String> source,
      Map<String, String> readOptions,
      String output,
      boolean overwrite,
      boolean scores) {}

  /** Offers its rows to a study's work. */
  private interface Source {
    Result read(Study study, Function<Table, Result> work);
  }

  private Gateway() {}

  public static Call estimateFrame(Dataset<Row> rows, String request) {
    return estimate(
        rows.sparkSession(), read(request), (study, work) -> work.apply(FrameTable.of(rows)));
  }

  public static Call estimateSource(SparkSession spark, String json) {
    Request request = read(json);
    return estimate(
        spark,
        request,
        (study, work) -> {
          SourceOptions source = SourceArguments.parse(request.source(), study.settings());
          return Sources.read(spark, source, work);
        });
  }

  private static Request read(String request) {
    return Json.read(request, Request.class, "the request");
  }

  private static Call estimate(SparkSession spark, Request request, Source source) {
    return Call.start(
        spark,
        Secrets.of(request.readOptions(), request.source().toArray(String[]::new)),
        progress -> {
          Study study = Study.fromJson(request.study());
          try (OutputFolder folder =
              request.output() == null
                  ? null
                  : claim(spark, request.output(), request.overwrite())) {
            String scores = request.scores() ? folder.scoresPath() : null;
            Result result =
                source.read(study, table -> Tailtrim.estimate(table, study, progress, scores));
            if (folder != null) {
              progress.stage("Writing the result");
              folder.commit(result.findings());
            }
            return Rendered.json(result);
          }
        });
  }

  /** Opens a stored result. */
  public static Call render(SparkSession spark, String result) {
    return start(spark, () -> Rendered.json(Result.fromJson(result)));
  }

  public static Call save(SparkSession spark, String result, String output, boolean overwrite) {
    return start(
        spark,
        () -> {
          try (OutputFolder folder = claim(spark, output, overwrite)) {
            folder.commit(Result.fromJson(result).findings());
            return null;
          }
        });
  }

  public static Call fit(TailtrimEstimator estimator, Dataset<Row> rows) {
    return start(rows.sparkSession(), () -> estimator.fit(rows));
  }

  public static Call transform(TailtrimModel model, Dataset<Row> rows) {
    return start(rows.sparkSession(), () -> model.transform(rows));
  }

  private static Call start(SparkSession spark, Supplier<Object> work) {
    return Call.start(spark, NONE, progress -> work.get());
  }

  private static OutputFolder claim(SparkSession spark, String folder, boolean overwrite) {
    return OutputFolder.claim(spark.sessionState().newHadoopConf(), folder, overwrite);
  }
}
