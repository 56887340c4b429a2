package io.tailtrim.input.source;

import io.tailtrim.DataException;
import io.tailtrim.UsageException;
import io.tailtrim.input.Table;
import io.tailtrim.result.Provenance;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;

/** CSV and TSV files. The driver reads a head of about a megabyte; tasks read the rest, once. */
final class TextTable implements Table {
  private static final int HEAD_CHARACTERS = 1 << 20;
  private static final int HEAD_FILES = 32;

  private final SparkSession spark;
  private final TextFiles source;
  private final List<List<Split>> tasks;
  private final Typing typing;
  private final Origin origin;
  private List<TextColumn> columns = List.of();

  private TextTable(
      SparkSession spark, TextFiles source, List<List<Split>> tasks, Typing typing, Origin origin) {
    this.spark = spark;
    this.source = source;
    this.tasks = tasks;
    this.typing = typing;
    this.origin = origin;
  }

  static Table open(
      SparkSession spark, Storage storage, Listing listing, SourceOptions options, Origin origin)
      throws IOException {
    TextOptions given = TextOptions.of(options);
    DataFile first = firstWithText(storage, listing);
    byte[] bytes = storage.head(first, LayoutGuess.HEAD_BYTES);
    if (given.charset() == null
        && ForeignFormats.isBinary(
            Arrays.copyOf(bytes, Math.min(bytes.length, FileFormat.HEAD_BYTES)))) {
      throw new UsageException(
          first.name()
              + " is not CSV, JSON Lines, Parquet or ORC. Export it as one of them, or give --format or --encoding.");
    }
    Layout layout = LayoutGuess.of(bytes, given);
    if (given.charset() == null && layout.encoding().equals(Encodings.WINDOWS.name())) {
      refuseMixedEncodings(storage, listing, first);
    }
    layout.describe(origin, given, Encodings.declared(bytes).isPresent());

    TextFiles source = new TextFiles(storage, layout, header(storage, layout, first));
    Typing typing =
        new Typing(head(source, listing), layout.syntax().delimiter() == ',', options, origin);
    long maxBytes = spark.sessionState().conf().filesMaxPartitionBytes();
    return new TextTable(spark, source, Split.plan(source, listing, maxBytes), typing, origin);
  }

  /** Spark writes an empty partition as a compressed file that holds nothing. */
  private static DataFile firstWithText(Storage storage, Listing listing) throws IOException {
    for (DataFile file : listing.files()) {
      if (storage.head(file, 1).length > 0) {
        return file;
      }
    }
    return listing.files().get(0);
  }

  /** A code page decodes any bytes, so it would quietly give a UTF-8 file labels of its own. */
  private static void refuseMixedEncodings(Storage storage, Listing listing, DataFile first)
      throws IOException {
    for (DataFile file : listing.files()) {
      byte[] head = storage.head(file, LayoutGuess.HEAD_BYTES);
      if (Encodings.declared(head).isEmpty()
          && Encodings.detect(head).equals(StandardCharsets.UTF_8)
          && Encodings.decode(head).length() < head.length) {
        throw new DataException(
            "%s is in UTF-8 and %s is not. Save the files in one encoding."
                .formatted(file.name(), first.name()));
      }
    }
  }

  private static List<String> header(Storage storage, Layout layout, DataFile first) {
    try (SplitRows rows =
        new SplitRows(new TextFiles(storage, layout, List.of()), Split.whole(first))) {
      if (rows.names().isEmpty()) {
        throw new DataException(
            first.name()
                + " has no header line"
                + (layout.skipLines() > 0
                    ? " below the skipped lines. Lower --skip-lines."
                    : ". Give a file with a header and rows."));
      }
      return List.copyOf(rows.names());
    }
  }

  private static Head head(TextFiles source, Listing listing) {
    List<String[]> head = new ArrayList<>();
    long characters = 0;
    for (DataFile file : listing.files().subList(0, Math.min(HEAD_FILES, listing.files().size()))) {
      try (SplitRows rows = new SplitRows(source, Split.whole(file))) {
        while (rows.next()) {
          String[] cells = new String[source.header().size()];
          for (int i = 0; i < cells.length; i++) {
            cells[i] = rows.has(i) ? rows.cell(i) : "";
            characters += cells[i].length() + 1;
          }
          head.add(cells);
          if (characters > HEAD_CHARACTERS) {
            return new Head(head, false);
          }
        }
      }
    }
    boolean complete = listing.files().size() <= HEAD_FILES;
    if (head.isEmpty() && complete) {
      throw new DataException(listing.shown() + " has a header but no rows.");
    }
    return new Head(head, complete);
  }

  @Override
  public List<String> header() {
    return source.header();
  }

  @Override
  public Dataset<Row> frame(Set<Integer> used, Set<Integer> labels) {
    columns =
        used.stream()
            .sorted()
            .map(i -> typing.column(i, header().get(i), labels.contains(i)))
            .toList();
    boolean temporal = columns.stream().anyMatch(column -> column.type().isTemporal());
    StructType schema = new StructType();
    for (TextColumn column : columns) {
      schema =
          schema.add(temporal ? "c" + column.position() : column.name(), column.type().carrier());
    }
    Dataset<Row> rows = spark.createDataFrame(rows(taskNumbers(), source, tasks, columns), schema);
    if (!temporal) {
      return rows;
    }
    return rows.select(
        columns.stream()
            .map(
                column ->
                    column.type().finish(functions.col("c" + column.position())).as(column.name()))
            .toArray(Column[]::new));
  }

  @Override
  public Provenance provenance() {
    return origin.provenance();
  }

  @Override
  public RuntimeException explain(RuntimeException failure) {
    // Any other failure says nothing about the file, and is not worth a second reading.
    if (Failures.find(failure, DataException.class).filter(TextTable::arisesInReading).isEmpty()) {
      return failure;
    }
    return faults(taskNumbers(), source, tasks, columns).stream()
        .reduce(Faults::merge)
        .flatMap(faults -> faults.message(columns))
        .<RuntimeException>map(DataException::new)
        .orElse(failure);
  }

  private static boolean arisesInReading(DataException failure) {
    return Arrays.stream(failure.getStackTrace())
        .anyMatch(frame -> frame.getClassName().equals(TypedRows.class.getName()));
  }

  /**
   * Splits travel in the closure: as elements they would go through Kryo, which refuses records.
   */
  private JavaRDD<Integer> taskNumbers() {
    List<Integer> numbers = IntStream.range(0, tasks.size()).boxed().toList();
    return JavaSparkContext.fromSparkContext(spark.sparkContext())
        .parallelize(numbers, numbers.size());
  }

  private static JavaRDD<Row> rows(
      JavaRDD<Integer> numbers,
      TextFiles source,
      List<List<Split>> tasks,
      List<TextColumn> columns) {
    return numbers.mapPartitions(
        number -> new TypedRows(source, tasks.get(number.next()), columns));
  }

  private static List<Faults> faults(
      JavaRDD<Integer> numbers,
      TextFiles source,
      List<List<Split>> tasks,
      List<TextColumn> columns) {
    // As bytes, so that a cluster which requires Kryo registration need not know the class.
    return numbers
        .map(
            number -> SerializationUtils.serialize(Faults.find(source, tasks.get(number), columns)))
        .collect()
        .stream()
        .map(SerializationUtils::<Faults>deserialize)
        .toList();
  }
}
