package io.tailtrim.source.stored;

import io.tailtrim.result.Provenance;
import io.tailtrim.source.Selection;
import io.tailtrim.source.SourceOptions;
import io.tailtrim.source.Table;
import io.tailtrim.source.ValueLabels;
import io.tailtrim.source.file.DataFile;
import io.tailtrim.source.file.Encodings;
import io.tailtrim.source.file.FileContent;
import io.tailtrim.source.file.FileSet;
import io.tailtrim.source.file.SourceLog;
import io.tailtrim.source.file.Storage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;

/** Stata, SPSS or SAS files. The driver reads their dictionaries, and tasks read their records. */
public final class StoredTable implements Table {
  private static final long PART_BYTES = 16 << 20;

  private final SparkSession spark;
  private final List<StoredFile> files;
  private final SourceOptions options;
  private final SourceLog log;

  private StoredTable(
      SparkSession spark, List<StoredFile> files, SourceOptions options, SourceLog log) {
    this.spark = spark;
    this.files = files;
    this.options = options;
    this.log = log;
  }

  public static Table of(
      SparkSession spark,
      StoredFile.Format format,
      Storage storage,
      FileSet fileSet,
      SourceOptions options,
      SourceLog log)
      throws IOException {
    String kind = "Stata, SPSS and SAS files";
    options.refuse(kind, "delimiter", "decimal", "thousands", "skip-lines");
    options.refuseOtherReadOptions(kind, List.of());
    TextDecoder characters =
        new TextDecoder(
            options.encoding() == null ? null : Encodings.named(options.encoding()).name());
    List<StoredFile> files = new ArrayList<>();
    for (DataFile file : fileSet.files()) {
      files.add(format.read(FileContent.of(storage, file), characters));
    }
    files.forEach(file -> file.notes().forEach(log::note));
    return new StoredTable(spark, files, options, log);
  }

  @Override
  public List<String> header() {
    return files.get(0).variables().stream().map(Variable::name).toList();
  }

  @Override
  public Optional<Selection.Direct> direct(Set<Integer> used, Set<Integer> labels) {
    List<String> names = used.stream().sorted().map(header()::get).toList();
    List<VariableColumn> columns =
        names.stream()
            .map(name -> VariableColumn.of(Dictionaries.common(files, name), options.missing()))
            .toList();
    List<StoredRows.Part> parts = parts(names);
    List<ValueLabels> found;
    try {
      found = LabelSurvey.of(files.get(0), parts.get(0).places(), columns, log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    StructType schema = new StructType();
    for (int i = 0; i < columns.size(); i++) {
      schema = schema.add(names.get(i), columns.get(i).type(), true, found.get(i).metadata());
    }
    // Parts travel in the closure: as elements they would go through Kryo, which refuses records.
    JavaRDD<InternalRow> rows =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(IntStream.range(0, parts.size()).boxed().toList(), parts.size())
            .mapPartitions(number -> new StoredRows(parts.get(number.next()), columns));
    return Optional.of(new Selection.Direct(spark, schema, rows));
  }

  private List<StoredRows.Part> parts(List<String> names) {
    long partBytes = Math.min(PART_BYTES, spark.sessionState().conf().filesMaxPartitionBytes());
    List<StoredRows.Part> parts = new ArrayList<>();
    for (StoredFile file : files) {
      int[] places = names.stream().mapToInt(name -> Dictionaries.place(file, name)).toArray();
      int count = file.parts(partBytes);
      for (int number = 0; number < count; number++) {
        parts.add(new StoredRows.Part(file, number, count, places));
      }
    }
    return parts;
  }

  @Override
  public Provenance provenance() {
    return log.provenance();
  }
}
