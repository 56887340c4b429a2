package io.tailtrim.source.table;

import io.tailtrim.DataException;
import io.tailtrim.result.Provenance;
import io.tailtrim.source.SourceOptions;
import io.tailtrim.source.Table;
import io.tailtrim.source.file.DataFile;
import io.tailtrim.source.file.FileFormat;
import io.tailtrim.source.file.FileSet;
import io.tailtrim.source.file.SourceLog;
import io.tailtrim.source.file.Storage;
import io.tailtrim.source.table.PartSchemas.Stored;
import io.tailtrim.storage.StorageException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;

/**
 * Parquet, ORC and Avro files. Where Spark finds no schema for them, they are looked at one by one,
 * and a column that cannot be read is an error only if the study uses it.
 */
public final class TypedFiles implements Table {
  private static final Pattern TYPE_FAILURE =
      Pattern.compile(
          "SchemaColumnConvertNotSupported|IncompatibleSchema|ParquetDecoding|IllegalEvolution");

  private final SparkSession spark;
  private final FileSet files;
  private final SourceOptions options;
  private final FileFormat format;
  private final Table table;
  private PartSchemas parts;
  private Set<Integer> used = Set.of();

  private TypedFiles(
      SparkSession spark, FileSet files, SourceOptions options, SourceLog log, FileFormat format) {
    this.spark = spark;
    this.files = files;
    this.options = options;
    this.format = format;
    table = new SparkTable(open(), options, log);
  }

  public static Table of(
      SparkSession spark, FileSet files, SourceOptions options, SourceLog log, FileFormat format) {
    SparkTable.refuseTextOptions(options, format.label());

    return new TypedFiles(spark, files, options, log, format);
  }

  private Dataset<Row> open() {
    try {
      return SparkTable.load(options, () -> read(reader(spark)));
    } catch (StorageException e) {
      throw e;
    } catch (RuntimeException e) {
      parts = lookAtParts().orElseThrow(() -> e);
      List<Nanoseconds> nanos = parts.nanoseconds();
      if (nanos.isEmpty() && !parts.hasFaults()) {
        throw e;
      }
      SparkSession session = nanos.isEmpty() ? spark : Nanoseconds.sessionThatReadsThem(spark);
      Dataset<Row> rows =
          SparkTable.load(options, () -> read(reader(session).schema(parts.schema())));
      for (Nanoseconds column : nanos) {
        rows = column.convert(rows);
      }
      return rows;
    }
  }

  private DataFrameReader reader(SparkSession session) {
    return session
        .read()
        .format(format.label())
        // Otherwise one file's columns would stand for all, and the others' would vanish.
        .option("mergeSchema", files.files().size() > 1)
        .options(options.readOptions());
  }

  private Dataset<Row> read(DataFrameReader reader) {
    return FolderColumns.sparkFindsThem(files)
        ? reader.load(files.escapedRoots())
        : FolderColumns.add(
            reader.option("recursiveFileLookup", true).load(files.escapedRoots()), files);
  }

  /**
   * Reads each file's schema. The result is empty if one fails, since Spark's message says more.
   */
  private Optional<PartSchemas> lookAtParts() {
    try {
      Function<DataFile, List<Stored>> columns = columnsOfFile();
      PartSchemas found = new PartSchemas();
      files.files().forEach(file -> found.add(file, columns.apply(file)));
      return Optional.of(found);
    } catch (StorageException e) {
      throw e;
    } catch (RuntimeException e) {
      return Optional.empty();
    }
  }

  private Function<DataFile, List<Stored>> columnsOfFile() {
    if (format != FileFormat.PARQUET) {
      return file ->
          Stream.of(
                  SparkTable.load(options, () -> reader(spark).load(FileSet.escaped(file.path())))
                      .schema()
                      .fields())
              .map(field -> Stored.of(field.name(), field.dataType()))
              .toList();
    }
    SparkSession session = Nanoseconds.sessionThatReadsThem(spark);
    Configuration conf = Storage.of(session, options.readOptions()).configuration();
    var converter = new ParquetToSparkSchemaConverter(session.sessionState().conf());
    return file ->
        SparkTable.load(options, () -> ParquetFooter.columns(file.path(), conf, converter));
  }

  @Override
  public List<String> header() {
    return table.header();
  }

  @Override
  public Dataset<Row> frame(Set<Integer> used, Set<Integer> labels) {
    this.used = used;
    Optional<RuntimeException> fault = Optional.ofNullable(parts).flatMap(this::faultOfUsedColumn);
    if (fault.isPresent()) {
      throw fault.get();
    }
    return table.frame(used, labels);
  }

  private Optional<RuntimeException> faultOfUsedColumn(PartSchemas schemas) {
    return used.stream()
        .sorted()
        .flatMap(position -> schemas.fault(header().get(position)).stream())
        .findFirst()
        .map(DataException::new);
  }

  @Override
  public Provenance provenance() {
    return table.provenance();
  }

  /**
   * Looks for files that disagree on a column's type. Spark never compares Avro files, and in other
   * formats it merges some types that it then cannot read.
   */
  @Override
  public RuntimeException explain(RuntimeException failure) {
    RuntimeException explained = table.explain(failure);
    boolean aboutTypes = TYPE_FAILURE.matcher(ExceptionUtils.getStackTrace(failure)).find();
    return aboutTypes
        ? lookAtParts().flatMap(this::faultOfUsedColumn).orElse(explained)
        : explained;
  }
}
