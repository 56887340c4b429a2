package io.tailtrim.input.source;

import io.tailtrim.UsageException;
import io.tailtrim.input.Table;
import java.io.IOException;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;

/** Opens whatever {@code --input}, {@code --table} and {@code --format} name. */
public final class Sources {
  private Sources() {}

  /** Looks at the source's head or schema; its rows are read when the table's frame is. */
  public static Table open(SparkSession spark, SourceOptions options) {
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
      return SparkTable.ofConnector(spark, options, options.format(), options.input());
    }
    if (options.input() == null) {
      throw new UsageException(
          "--format " + options.format() + " needs a path. Give --input PATH.");
    }
    try {
      return openFiles(spark, options, named);
    } catch (IOException e) {
      throw Failures.unreadable(options, e);
    }
  }

  private static Table openFiles(
      SparkSession spark, SourceOptions options, Optional<FileFormat> named) throws IOException {
    Storage storage = Storage.of(spark, options.readOptions());
    FileSet fileSet = FileSet.of(storage, options);
    if (fileSet.tableFormat() != null) {
      if (named.isPresent()) {
        throw new UsageException(
            "%s is a %s table, whose files include deleted rows. Give --format %s."
                .formatted(fileSet.shown(), fileSet.tableFormat(), fileSet.tableFormat()));
      }
      return SparkTable.ofConnector(spark, options, fileSet.tableFormat(), options.input());
    }
    DataFile first = firstWithContent(storage, fileSet);
    byte[] head = storage.head(first, FileFormat.HEAD_BYTES);
    ForeignFormats.refuse(first.name(), head);
    FileFormat format = named.orElseGet(() -> FileFormat.detect(head));
    Origin origin = new Origin(options, fileSet);
    origin.settle("format", format.label());
    return switch (format) {
      case CSV -> {
        CsvFiles source = CsvFiles.of(storage, fileSet, first, options, origin);
        boolean commas = source.layout().syntax().delimiter() == ',';
        yield TextTable.of(spark, source, fileSet, commas, options, origin);
      }
      case JSON -> {
        JsonFiles source = JsonFiles.of(storage, fileSet, first, options, origin);
        yield TextTable.of(spark, source, fileSet, /* pointByDefault= */ true, options, origin);
      }
      case PARQUET, ORC, AVRO -> SparkTable.ofFiles(spark, fileSet, options, origin, format);
    };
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
