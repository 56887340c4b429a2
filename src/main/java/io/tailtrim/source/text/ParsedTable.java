package io.tailtrim.source.text;

import io.tailtrim.DataException;
import io.tailtrim.result.Provenance;
import io.tailtrim.source.Selection;
import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.SourceOptions;
import io.tailtrim.source.Table;
import io.tailtrim.source.cell.CellType;
import io.tailtrim.source.cell.ColumnTyping;
import io.tailtrim.source.cell.Dates;
import io.tailtrim.source.cell.NumberStyle;
import io.tailtrim.source.cell.TextColumn;
import io.tailtrim.source.file.FileSet;
import io.tailtrim.source.file.SourceLog;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.CollectionAccumulator;
import scala.Tuple2;

/**
 * CSV files, JSON files and workbooks. The driver decides the types from about the first megabyte,
 * and tasks read the rows.
 */
public final class ParsedTable implements Table {
  private final SparkSession spark;
  private final TextFiles source;
  private final JavaRDD<byte[]> tasks;
  private final ColumnTyping typing;
  private final SourceLog log;

  /** A task's number and the rows it skipped. A task that runs again reports again. */
  private final CollectionAccumulator<List<Long>> skipped;

  /** The places of the rows of totals that were left out. */
  private final CollectionAccumulator<String> totals;

  /** Some of the cells of each column of labels, each after the column's name. */
  private final CollectionAccumulator<List<String>> spellings;

  private List<TextColumn> columns = List.of();

  private ParsedTable(
      SparkSession spark,
      TextFiles source,
      JavaRDD<byte[]> tasks,
      ColumnTyping typing,
      SourceLog log) {
    this.spark = spark;
    this.source = source;
    this.tasks = tasks;
    this.typing = typing;
    this.log = log;
    skipped = spark.sparkContext().collectionAccumulator();
    totals = spark.sparkContext().collectionAccumulator();
    spellings = spark.sparkContext().collectionAccumulator();
  }

  /** {@code pointByDefault} is for formats that rarely have decimal commas, such as JSON. */
  public static Table of(
      SparkSession spark,
      TextFiles source,
      FileSet files,
      boolean pointByDefault,
      SourceOptions options,
      SourceLog log)
      throws IOException {
    ColumnTyping typing = new ColumnTyping(source.head(files), pointByDefault, options, log);
    List<byte[]> plan =
        FileRange.plan(source, files, spark.sessionState().conf().filesMaxPartitionBytes()).stream()
            .map(splits -> SerializationUtils.serialize(splits.toArray(FileRange[]::new)))
            .toList();
    JavaRDD<byte[]> tasks =
        JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(plan, plan.size());
    return new ParsedTable(spark, source, tasks, typing, log);
  }

  @Override
  public List<String> header() {
    return source.header();
  }

  @Override
  public Optional<Selection.Direct> direct(Set<Integer> used, Set<Integer> labels) {
    columns =
        used.stream()
            .sorted()
            .map(
                i ->
                    typing.column(
                        i,
                        header().get(i),
                        labels.contains(i),
                        () -> tellingDate(i),
                        this::holdsCodes))
            .toList();
    StructType schema =
        new StructType(columns.stream().map(TextColumn::field).toArray(StructField[]::new));
    TextFiles files = source;
    TextColumn[] chosen = columns.toArray(TextColumn[]::new);
    CollectionAccumulator<List<Long>> counts = skipped;
    CollectionAccumulator<String> places = totals;
    CollectionAccumulator<List<String>> seen = spellings;
    JavaRDD<InternalRow> typed =
        tasks.mapPartitionsWithIndex(
            (number, task) ->
                rows(files, task.next())
                    .typed(
                        chosen,
                        count -> counts.add(List.of((long) number, count)),
                        places::add,
                        (name, cell) -> seen.add(List.of(name, cell))),
            false);
    return Optional.of(new Selection.Direct(spark, schema, typed));
  }

  /** The column's first date that shows whether days or months come first. */
  private Optional<String> tellingDate(int position) {
    return search(position, cells -> cells.filter(Dates::showsOrder).take(1).stream().findFirst());
  }

  /** Whether a column that starts with numbers has a word anywhere, or both 3.1 and 3.10. */
  private boolean holdsCodes(TextColumn column) {
    NumberStyle style = column.style();
    // A number's one spelling is kept. An empty text marks a word, or a second spelling.
    return search(
        column.position(),
        cells ->
            cells
                    .filter(cell -> column.isWord(cell) || Math.abs(style.parse(cell) % 1) > 0)
                    .mapToPair(
                        cell -> new Tuple2<>(style.parse(cell), column.isWord(cell) ? "" : cell))
                    .reduceByKey((one, other) -> one.equals(other) ? one : "")
                    .filter(number -> number._2().isEmpty())
                    .count()
                > 0);
  }

  /** Reads one whole column, which costs a reading of the files. */
  private <T> T search(int position, Function<JavaRDD<String>, T> job) {
    TextFiles files = source;
    try {
      return job.apply(tasks.flatMap(task -> rows(files, task).cells(position)));
    } catch (Exception e) { // Spark throws checked exceptions undeclared.
      throw explain(new IllegalStateException(e));
    }
  }

  @Override
  public Optional<String> place(int partition, long row) {
    TextFiles files = source;
    return tasks
        .map(task -> rows(files, task).place(row))
        .collectPartitions(new int[] {partition})[0]
        .stream()
        .filter(Objects::nonNull)
        .map(StringUtils::uncapitalize)
        .findFirst();
  }

  @Override
  public Provenance provenance() {
    long rows = skipped.value().stream().distinct().mapToLong(count -> count.get(1)).sum();
    if (rows > 0) {
      log.note(
          String.format(
              Locale.ROOT,
              "Rows skipped because they repeat the header or hold labels: %,d.",
              rows));
    }
    List<String> places = totals.value().stream().distinct().sorted().toList();
    if (!places.isEmpty()) {
      log.note(
          places.get(0)
              + " was left out as a row of totals"
              + (places.size() > 1
                  ? ", as were the totals in " + (places.size() - 1) + " more of the files."
                  : "."));
    }
    for (TextColumn column : columns) {
      if (column.type() == CellType.LABEL) {
        typing.noteSpellings(
            column,
            spellings.value().stream()
                .filter(named -> named.get(0).equals(column.name()))
                .map(named -> named.get(1))
                .distinct()
                .sorted()
                .toList());
      }
    }
    return log.provenance();
  }

  @Override
  public RuntimeException explain(RuntimeException failure) {
    // Any other failure says nothing about the file, and is not worth a second reading.
    if (SourceFailures.find(failure, DataException.class)
        .filter(ParsedTable::arisesInReading)
        .isEmpty()) {
      return failure;
    }
    TextFiles files = source;
    List<TextColumn> chosen = columns;
    return tasks
        .map(task -> SerializationUtils.serialize(new TextFaults(rows(files, task), chosen)))
        .collect()
        .stream()
        .map(bytes -> unpack(bytes, TextFaults.class))
        .reduce(TextFaults::merge)
        .flatMap(faults -> faults.message(columns))
        .<RuntimeException>map(DataException::new)
        .orElse(failure);
  }

  private static boolean arisesInReading(DataException failure) {
    return Arrays.stream(failure.getStackTrace())
        .anyMatch(frame -> frame.getClassName().equals(TaskRows.class.getName()));
  }

  private static TaskRows rows(TextFiles source, byte[] task) {
    return new TaskRows(source, List.of(unpack(task, FileRange[].class)));
  }

  /**
   * Values travel as bytes, because Kryo refuses records and may require registration. They are
   * read here, because under spark-submit a library's class loader does not see our classes.
   */
  private static <T> T unpack(byte[] bytes, Class<T> type) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return type.cast(in.readObject());
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
