package io.tailtrim.source.table;

import io.tailtrim.UsageException;
import io.tailtrim.result.Provenance;
import io.tailtrim.source.ColumnNames;
import io.tailtrim.source.FrameTable;
import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.SourceOptions;
import io.tailtrim.source.Table;
import io.tailtrim.source.file.SourceLog;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.spark.SparkException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** A source that Spark reads and types by itself. */
public final class SparkTable extends FrameTable {
  private final SourceOptions options;
  private final SourceLog log;

  SparkTable(Dataset<Row> rows, SourceOptions options, SourceLog log) {
    super(rows);
    this.options = options;
    this.log = log;
  }

  public static Table ofCatalog(SparkSession spark, SourceOptions options) {
    refuseTextOptions(options, "a catalog table");
    try {
      Dataset<Row> rows =
          load(options, () -> spark.read().options(options.readOptions()).table(options.table()));
      return new SparkTable(rows, options, new SourceLog(options, null));
    } catch (UsageException e) {
      boolean hive = spark.conf().get("spark.sql.catalogImplementation").equals("hive");
      throw hive || !e.getMessage().contains("_NOT_FOUND")
          ? e
          : new UsageException(
              e.getMessage()
                  + " This session has no Hive support: to see a metastore, run on a Spark that has it.");
    }
  }

  public static Table ofConnector(
      SparkSession spark, SourceOptions options, String format, String path) {
    refuseTextOptions(options, format);
    SourceLog log = new SourceLog(options, null);
    log.settle("format", format);
    if (format.equalsIgnoreCase("delta")) {
      DeltaLake.requireConfigured(spark);
    }
    DataFrameReader reader =
        spark
            .read()
            .format(format)
            .options(
                format.equalsIgnoreCase("jdbc") ? Jdbc.defaults(options) : Map.<String, String>of())
            .options(options.readOptions());
    return new SparkTable(
        load(options, () -> path == null ? reader.load() : reader.load(path)), options, log);
  }

  /** Takes a callable because Scala throws checked exceptions without declaring them. */
  static <T> T load(SourceOptions options, Callable<T> loading) {
    try {
      return loading.call();
    } catch (Exception e) {
      // A job fails on what the files hold; anything earlier fails on how they were asked for.
      boolean content =
          (e instanceof SparkException && SourceFailures.find(e, SQLException.class).isEmpty())
              || String.valueOf(e.getMessage()).contains("COLUMN_ALREADY_EXISTS");
      throw content ? SourceFailures.damaged(options, e) : SourceFailures.unreadable(options, e);
    }
  }

  static void refuseTextOptions(SourceOptions options, String source) {
    options.refuse(source, "delimiter", "encoding", "decimal", "thousands", "skip-lines");
  }

  static Column column(String name) {
    return functions.col(ColumnNames.quote(name));
  }

  @Override
  public Provenance provenance() {
    return log.provenance();
  }

  @Override
  public RuntimeException explain(RuntimeException failure) {
    return SourceFailures.whileReading(options, failure);
  }
}
