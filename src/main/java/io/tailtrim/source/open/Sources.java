package io.tailtrim.source.open;

import io.tailtrim.UsageException;
import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.SourceOptions;
import io.tailtrim.source.Table;
import io.tailtrim.source.csv.CsvFiles;
import io.tailtrim.source.excel.ExcelFiles;
import io.tailtrim.source.file.DataFile;
import io.tailtrim.source.file.FileFormat;
import io.tailtrim.source.file.FileSet;
import io.tailtrim.source.file.FileWatch;
import io.tailtrim.source.file.ForeignFormats;
import io.tailtrim.source.file.SourceLog;
import io.tailtrim.source.file.Storage;
import io.tailtrim.source.file.ZippedFile;
import io.tailtrim.source.json.JsonFiles;
import io.tailtrim.source.spss.SpssDictionary;
import io.tailtrim.source.stata.StataDictionary;
import io.tailtrim.source.stored.StoredTable;
import io.tailtrim.source.table.EnclosingTable;
import io.tailtrim.source.table.SparkTable;
import io.tailtrim.source.table.TypedFiles;
import io.tailtrim.source.text.ParsedTable;
import io.tailtrim.source.text.WithoutTotals;
import io.tailtrim.source.xport.TransportDictionary;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;

/** Opens whatever {@code --input}, {@code --table} and {@code --format} name. */
public final class Sources {
  private Sources() {}

  /**
   * Does some work on a source. If one of its files changes meanwhile, that is reported in place of
   * the work's result or failure, either of which may come from a mixture of two versions.
   */
  public static <T> T read(SparkSession spark, SourceOptions options, Function<Table, T> work) {
    FileWatch watch = new FileWatch(options);
    try {
      return work.apply(open(spark, options, watch));
    } finally {
      watch.requireUnchanged();
    }
  }

  /**
   * Looks at the source's first rows or its schema. Its rows are read when the table's frame is.
   */
  private static Table open(SparkSession spark, SourceOptions options, FileWatch watch) {
    if (options.table() != null || options.input() == null) {
      refuseSheet(options);
    }
    if (options.table() != null) {
      if (options.input() != null || options.format() != null) {
        throw new UsageException(
            "--table cannot be combined with --input or --format. Give one source.");
      }
      return SparkTable.ofCatalog(spark, options);
    }
    if (options.input() == null && options.format() == null) {
      throw new UsageException(
          "No data was named. Give --input PATH, --table NAME or --format NAME.");
    }
    Optional<FileFormat> named = FileFormat.named(options.format());
    if (options.format() != null && named.isEmpty()) {
      refuseSheet(options);
      return SparkTable.ofConnector(spark, options, options.format(), options.input());
    }
    if (options.input() == null) {
      throw new UsageException(
          "--format " + options.format() + " needs a path. Give --input PATH.");
    }
    try {
      return openFiles(spark, options, named, watch);
    } catch (IOException e) {
      throw SourceFailures.unreadable(options, e);
    }
  }

  private static Table openFiles(
      SparkSession spark, SourceOptions options, Optional<FileFormat> named, FileWatch watch)
      throws IOException {
    Storage storage = Storage.of(spark, options.readOptions());
    FileSet fileSet = watch.list(storage);
    if (fileSet.tableFormat() != null) {
      refuseSheet(options);
      if (named.isPresent()) {
        throw new UsageException(
            "%s is a %s table, whose files include deleted rows. Give --format %s."
                .formatted(fileSet.shown(), fileSet.tableFormat(), fileSet.tableFormat()));
      }
      if (fileSet.roots().size() > 1) {
        throw new UsageException(
            "%s matches a %s table among other paths. Give one table's folder as --input."
                .formatted(fileSet.shown(), fileSet.tableFormat()));
      }
      return SparkTable.ofConnector(
          spark, options, fileSet.tableFormat(), fileSet.roots().get(0).toString());
    }
    DataFile first = firstWithContent(storage, fileSet);
    byte[] head = storage.head(first, FileFormat.HEAD_BYTES);
    ForeignFormats.refuse(first.name(), head);
    FileFormat format = named.orElseGet(() -> FileFormat.detect(head));
    SourceLog log = new SourceLog(options, fileSet);
    log.settle("format", format.label());
    Optional<String> zipped = ZippedFile.nameIn(storage, first);
    zipped.ifPresent(name -> log.note("From " + first.name() + ", " + name + " was read."));
    if (format != FileFormat.EXCEL) {
      refuseSheet(options);
    }
    return switch (format) {
      case CSV -> {
        CsvFiles source = CsvFiles.of(storage, fileSet, first, options, log);
        boolean commas = source.dialect().syntax().delimiter() == ',';
        yield ParsedTable.of(
            spark, WithoutTotals.of(source, fileSet), fileSet, commas, options, log);
      }
      case JSON -> {
        JsonFiles source = JsonFiles.of(storage, fileSet, first, options, log);
        yield ParsedTable.of(spark, source, fileSet, /* pointByDefault= */ true, options, log);
      }
      case EXCEL -> {
        ExcelFiles source = ExcelFiles.of(storage, first, options, log);
        yield ParsedTable.of(
            spark,
            WithoutTotals.of(source, fileSet),
            fileSet,
            /* pointByDefault= */ true,
            options,
            log);
      }
      case STATA -> StoredTable.of(spark, StataDictionary::read, storage, fileSet, options, log);
      case SPSS -> StoredTable.of(spark, SpssDictionary::read, storage, fileSet, options, log);
      case SAS ->
          StoredTable.of(spark, TransportDictionary::readEither, storage, fileSet, options, log);
      case PARQUET, ORC, AVRO -> {
        if (zipped.isPresent()) {
          throw new UsageException(
              "%s holds a file in the format %s, which Spark reads only in place. Unpack it."
                  .formatted(first.name(), format.label()));
        }
        EnclosingTable.refuse(storage, fileSet);
        yield TypedFiles.of(spark, fileSet, options, log, format);
      }
    };
  }

  private static void refuseSheet(SourceOptions options) {
    if (options.sheet() != null) {
      throw new UsageException("--sheet applies to Excel workbooks only. Leave it out.");
    }
  }

  /** Spark writes an empty partition as a compressed file that holds nothing. */
  private static DataFile firstWithContent(Storage storage, FileSet files) throws IOException {
    for (DataFile file : files.files()) {
      if (storage.head(file, 1).length > 0) {
        return file;
      }
    }
    return files.files().get(0);
  }
}
