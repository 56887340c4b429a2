package io.tailtrim.input.source;

import io.tailtrim.DataException;
import io.tailtrim.UsageException;
import io.tailtrim.input.Table;
import io.tailtrim.result.Provenance;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/**
 * JSON Lines, or one JSON array of objects. Spark makes text of a column that holds a single "NA"
 * among numbers, so text columns are typed here by the rules for CSV.
 */
final class JsonTable implements Table {
  private static final int HEAD_ROWS = 2000;

  private final Dataset<Row> rows;
  private final SourceOptions options;
  private final Origin origin;

  private JsonTable(Dataset<Row> rows, SourceOptions options, Origin origin) {
    this.rows = rows;
    this.options = options;
    this.origin = origin;
  }

  static Table open(
      SparkSession spark, Listing listing, SourceOptions options, Origin origin, byte[] head) {
    SparkTable.refuse(options, "JSON", "delimiter", "skip-lines");
    Charset charset =
        options.encoding() == null ? Encodings.detect(head) : Encodings.named(options.encoding());
    origin.settle("encoding", charset.name());
    String text = Encodings.decode(head, charset).stripLeading();
    boolean array = text.startsWith("[");
    DataFrameReader reader = spark.read().option("mode", "FAILFAST").option("multiLine", array);
    if (!charset.equals(StandardCharsets.UTF_8)) {
      if (!array && !Encodings.allowsSplitting(charset)) {
        throw new UsageException(
            "%s is JSON Lines in %s, which Spark cannot divide into lines. Save it as UTF-8."
                .formatted(listing.shown(), charset));
      }
      reader = reader.option("encoding", charset.name()).option("lineSep", "\n");
    }
    return new JsonTable(
        SparkTable.loadFiles(reader, FileFormat.JSON, listing, options), options, origin);
  }

  @Override
  public List<String> header() {
    return List.of(rows.columns());
  }

  @Override
  public Dataset<Row> frame(Set<Integer> used, Set<Integer> labels) {
    StructField[] fields = rows.schema().fields();
    List<Integer> texts =
        used.stream()
            .sorted()
            .filter(i -> fields[i].dataType().equals(DataTypes.StringType))
            .toList();
    Typing typing =
        new Typing(head(texts.stream().map(i -> fields[i].name()).toList()), true, options, origin);
    List<Column> columns = new ArrayList<>();
    for (int position : new TreeSet<>(used)) {
      StructField field = fields[position];
      Column column =
          texts.contains(position)
              ? typed(
                  typing.column(texts.indexOf(position), field.name(), labels.contains(position)))
              : SparkTable.withoutCodes(field, options);
      columns.add(column.as(field.name()));
    }
    return rows.select(columns.toArray(Column[]::new));
  }

  private Head head(List<String> names) {
    if (names.isEmpty()) {
      return new Head(List.of(), true);
    }
    List<String[]> cells = new ArrayList<>();
    for (Row row :
        rows.select(names.stream().map(SparkTable::column).toArray(Column[]::new))
            .takeAsList(HEAD_ROWS)) {
      cells.add(
          IntStream.range(0, row.size())
              .mapToObj(i -> clean(row.getString(i)))
              .toArray(String[]::new));
    }
    return new Head(cells, cells.size() < HEAD_ROWS);
  }

  private static Column typed(TextColumn column) {
    UDF1<String, Object> read =
        text -> {
          Object value = column.read(clean(text));
          if (value instanceof TextColumn.Stray) {
            throw new DataException(
                column.complaint("some values, such as " + Failures.quote(text), text));
          }
          return value;
        };
    return column
        .type()
        .finish(
            functions.udf(read, column.type().carrier()).apply(SparkTable.column(column.name())));
  }

  private static String clean(String text) {
    return text == null ? "" : text.strip();
  }

  @Override
  public Provenance provenance() {
    return origin.provenance();
  }

  @Override
  public RuntimeException explain(RuntimeException failure) {
    return Failures.whileReading(options, failure);
  }
}
