package io.tailtrim.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.result.Provenance;
import io.tailtrim.source.open.Sources;
import io.tailtrim.testing.TestSpark;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Opens a source with options written as on the command line, and collects what it holds. */
final class Read {
  private final SparkSession spark;
  private final Map<String, String> options = new HashMap<>();
  private final Map<String, String> readOptions = new HashMap<>();
  private List<String> labels = List.of();

  private Read(SparkSession spark, Object input) {
    this.spark = spark;
    options.put("input", input.toString());
  }

  static Read of(Object input) {
    return new Read(TestSpark.session(), input);
  }

  /** Divides files into splits of at most so many bytes. */
  static Read inSplits(Object input, int bytes) {
    SparkSession spark = TestSpark.session().newSession();
    spark.conf().set("spark.sql.files.maxPartitionBytes", bytes);
    return new Read(spark, input);
  }

  Read with(String option, String value) {
    options.put(option, value);
    return this;
  }

  Read readOption(String key, String value) {
    readOptions.put(key, value);
    return this;
  }

  Read labels(String... names) {
    labels = List.of(names);
    return this;
  }

  Table table() {
    return Sources.read(
        spark,
        new SourceOptions(
            options.get("input"),
            null,
            options.get("format"),
            readOptions,
            options.get("delimiter"),
            options.get("encoding"),
            options.get("decimal"),
            options.get("thousands"),
            options.containsKey("skip-lines") ? Integer.valueOf(options.get("skip-lines")) : null,
            options.get("sheet"),
            new MissingValues(list("missing-values"), list("not-missing"))),
        table -> table);
  }

  private List<String> list(String option) {
    return options.containsKey(option) ? List.of(options.get(option).split(",")) : List.of();
  }

  Dataset<Row> frame(String... names) {
    return frame(table(), names);
  }

  List<List<Object>> rows(String... names) {
    Table table = table();
    Dataset<Row> frame = frame(table, names);
    try {
      return frame.collectAsList().stream()
          .map(row -> Arrays.stream(names).map(row::<Object>getAs).toList())
          .toList();
    } catch (Exception e) {
      throw table.explain(new IllegalStateException(e));
    }
  }

  List<Object> column(String name) {
    return rows(name).stream().map(row -> row.get(0)).toList();
  }

  Provenance provenance(String... names) {
    Table table = table();
    frame(table, names);
    return table.provenance();
  }

  /** Reads the rows twice, as Spark does when it loses a cached part. */
  String notesAfterReading(String... names) {
    Table table = table();
    Dataset<Row> frame = frame(table, names);
    frame.collectAsList();
    frame.collectAsList();
    return String.join(" ", table.provenance().notes());
  }

  private Dataset<Row> frame(Table table, String... names) {
    assertThat(table.header()).containsAll(List.of(names));
    return table.frame(positions(table, List.of(names)), positions(table, labels));
  }

  private static Set<Integer> positions(Table table, List<String> names) {
    return names.stream().map(table.header()::indexOf).collect(Collectors.toSet());
  }
}
