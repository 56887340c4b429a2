package io.tailtrim.source;

import io.tailtrim.result.Provenance;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Rows with named columns, as a source offers them. */
public interface Table {

  /** The columns' names as their owner wrote them; some may be empty or repeated. */
  List<String> header();

  /**
   * A frame with at least the given columns, under their header names and in their proper types. A
   * table overrides either this method or {@link #direct}.
   *
   * @param used positions in the header, no two with the same name
   * @param labels those among them that hold labels (categories, ids, the treatment, the subgroup),
   *     where a text source must keep words beside numbers and leave leading zeros alone
   */
  default Dataset<Row> frame(Set<Integer> used, Set<Integer> labels) {
    Selection.Direct rows = direct(used, labels).orElseThrow();
    return rows.spark().baseRelationToDataFrame(new ParsedRelation(rows));
  }

  /**
   * Just the used columns, in the header's order, if the table can give them without a query. The
   * arguments and the values are those of {@link #frame}.
   */
  default Optional<Selection.Direct> direct(Set<Integer> used, Set<Integer> labels) {
    return Optional.empty();
  }

  /** Where in the source a partition's row, counted from 0, stands: "line 18 of cohort.csv". */
  default Optional<String> place(int partition, long row) {
    return Optional.empty();
  }

  /** Where the rows come from. Complete once they have been asked for. */
  Provenance provenance();

  /**
   * The best account of a failure met while the frame's rows were read. It may read them again, to
   * count and show the values at fault.
   */
  default RuntimeException explain(RuntimeException failure) {
    return failure;
  }
}
