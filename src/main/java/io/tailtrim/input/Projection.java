package io.tailtrim.input;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import io.tailtrim.UsageException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * The filtered rows, with one column for each distinct column or expression of a study. Plain
 * columns stay as they are and in the source's order, which lets Spark hand over its column batches
 * whole.
 */
final class Projection {
  private final Header header;
  private final Map<Integer, Integer> columnOrdinals = new HashMap<>();
  private final Map<String, Integer> expressionOrdinals = new HashMap<>();
  private final Dataset<Row> frame;

  Projection(Dataset<Row> source, Header header, List<Term> terms, String where) {
    this.header = header;
    List<String> names = List.of(source.columns());
    Dataset<Row> rows = withDistinctNames(source, names);
    String[] safeNames = rows.columns();
    List<Column> selected = new ArrayList<>();
    terms.stream()
        .filter(term -> !term.isExpression())
        .map(Term::column)
        .distinct()
        .sorted(Comparator.comparingInt(column -> names.indexOf(header.names().get(column))))
        .forEach(
            column -> {
              columnOrdinals.put(column, selected.size());
              selected.add(
                  col(SqlText.quote(safeNames[names.indexOf(header.names().get(column))])));
            });
    for (Term term : terms) {
      if (term.isExpression()
          && expressionOrdinals.putIfAbsent(term.name(), selected.size()) == null) {
        attempt(term.name(), term.option(), () -> rows.select(expr(term.name())).schema());
        attempt(term.name(), term.option(), () -> refuseAggregate(rows, term));
        selected.add(expr(term.name()));
      }
    }
    Dataset<Row> filtered =
        where == null ? rows : attempt(where, "--where", () -> rows.where(where));
    frame = filtered.select(selected.toArray(Column[]::new));
  }

  /** In a filter, Spark refuses an expression that yields other than one value for each row. */
  private static Dataset<Row> refuseAggregate(Dataset<Row> rows, Term term) {
    return rows.where(expr(term.name()).isNull());
  }

  /** Spark cannot address columns whose names differ only in case. */
  private static Dataset<Row> withDistinctNames(Dataset<Row> source, List<String> names) {
    Map<String, Long> counts =
        names.stream()
            .collect(
                Collectors.groupingBy(
                    name -> name.toLowerCase(Locale.ROOT), Collectors.counting()));
    if (counts.size() == names.size()) {
      return source;
    }
    return source.toDF(
        IntStream.range(0, names.size())
            .mapToObj(
                i ->
                    counts.get(names.get(i).toLowerCase(Locale.ROOT)) > 1
                        ? names.get(i) + " (column " + (i + 1) + ")"
                        : names.get(i))
            .toArray(String[]::new));
  }

  private <T> T attempt(String text, String option, Callable<T> analysis) {
    try {
      return analysis.call();
    } catch (AnalysisException e) {
      String unknown = e.getMessageParameters().get("objectName");
      if (unknown != null
          && e.getMessage().contains("UNRESOLVED_COLUMN")
          && !header.has(unknown.replace("`", ""))) {
        throw header.unknown(unknown.replace("`", ""), option);
      }
      if (text.matches("[\\p{L}\\p{N}_ ]+") && !option.equals("--where")) {
        throw header.unknown(text, option);
      }
      throw new UsageException(
          "In "
              + option
              + ", \""
              + text
              + "\" is neither a column nor a valid Spark SQL expression: "
              + e.getMessage().strip().lines().findFirst().orElse(""),
          e);
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  Dataset<Row> frame() {
    return frame;
  }

  Field field(Term term) {
    int ordinal =
        term.isExpression()
            ? expressionOrdinals.get(term.name())
            : columnOrdinals.get(term.column());
    String source = term.isExpression() ? term.name() : header.names().get(term.column());
    return Field.of(term, source, ordinal, frame.schema().fields()[ordinal].dataType());
  }
}
