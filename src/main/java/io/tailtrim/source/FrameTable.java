package io.tailtrim.source;

import io.tailtrim.result.Provenance;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A table that Spark has already typed. */
public class FrameTable implements Table {
  private final Dataset<Row> rows;

  protected FrameTable(Dataset<Row> rows) {
    this.rows = rows;
  }

  /** A caller's own frame, of whose origin nothing is known. */
  public static FrameTable of(Dataset<Row> rows) {
    return new FrameTable(rows);
  }

  @Override
  public Provenance provenance() {
    return new Provenance("DataFrame", Map.of(), Map.of(), null, null, null, List.of());
  }

  @Override
  public List<String> header() {
    return List.of(rows.columns());
  }

  @Override
  public Dataset<Row> frame(Set<Integer> used, Set<Integer> labels) {
    return rows;
  }
}
