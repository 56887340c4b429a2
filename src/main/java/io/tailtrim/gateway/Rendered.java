package io.tailtrim.gateway;

import io.tailtrim.Result;
import io.tailtrim.analysis.Families;
import io.tailtrim.report.EstimateTable;
import io.tailtrim.report.html.HtmlReport;
import io.tailtrim.result.Findings;
import io.tailtrim.result.Json;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructType;

/** A result in all its forms at once, so that Python's copy outlives the session. */
record Rendered(
    Findings findings, String text, String html, List<Heading> columns, List<Object[]> rows) {

  /** A column of the table of estimates, with Spark's name for its type. */
  record Heading(String name, String type) {}

  static String json(Result result) {
    EstimateTable table = EstimateTable.forDataFrame();
    List<Heading> columns =
        Stream.of(StructType.fromDDL(table.schema()).fields())
            .map(field -> new Heading(field.name(), field.dataType().typeName()))
            .toList();
    Findings findings = result.findings();
    return Json.write(
        new Rendered(
            findings,
            result.toString(),
            HtmlReport.render(findings, Families.ALL.sections()),
            columns,
            table.rows(findings).toList()));
  }
}
