package io.tailtrim.report.text;

import io.tailtrim.report.ArmTable;
import io.tailtrim.report.Fact;
import io.tailtrim.report.RowLines;
import io.tailtrim.report.SharedFacts;
import io.tailtrim.report.TerminalText;
import io.tailtrim.report.Warnings;
import io.tailtrim.report.section.Sections;
import io.tailtrim.result.Estimate;
import java.util.List;
import java.util.stream.Stream;

/** Several arms against one control, for a terminal. */
final class TextArms {
  private static final int CELL_LENGTH = 39;

  private TextArms() {}

  static String render(ArmTable table, Sections sections) {
    SharedFacts shared = new SharedFacts(table.arms(), table.settings());
    List<Estimate> estimates = table.arms().stream().flatMap(a -> a.estimates().stream()).toList();
    StringBuilder text = new StringBuilder(TerminalText.wrap("", table.title(), 2));
    table
        .example()
        .map(lead -> lead.comparison().contrast(lead.estimate().orElseThrow()) + ".")
        .ifPresent(sentence -> text.append(TerminalText.wrap("", sentence, 0)));
    text.append('\n').append(sideBySide(table.answers()));
    String remarks =
        TextReport.labelled(
            shared.all(
                lead ->
                    Stream.of(
                            lead.failure(),
                            lead.alternative(),
                            lead.reason(),
                            lead.caveats(),
                            sections.facts(lead))
                        .flatMap(List::stream)
                        .toList()));
    text.append(remarks.isEmpty() ? "" : remarks + "\n");
    text.append(TextReport.warnings(Warnings.across(table.arms(), table.settings())));
    text.append(sideBySide(table.estimators()));
    if (!estimates.isEmpty()) {
      text.append(TextReport.estimands(estimates));
    }
    text.append(TextReport.labelled(RowLines.of(table.arms(), table.settings())));
    return text.append(TextReport.labelled(shared.all(Fact::ofModelsAndNotes))).toString();
  }

  /** Puts as many arms' columns beside each other as fit, and the rest in further tables below. */
  private static String sideBySide(List<List<String>> rows) {
    StringBuilder text = new StringBuilder();
    int columns = rows.size() == 1 ? 0 : rows.get(0).size();
    int from = 1;
    while (from < columns) {
      int to = from + 1;
      while (to < columns && slice(rows, from, to + 1).fits()) {
        to++;
      }
      text.append(slice(rows, from, to)).append('\n');
      from = to;
    }
    return text.toString();
  }

  private static TextTable slice(List<List<String>> rows, int from, int to) {
    List<String[]> lines =
        rows.stream()
            .map(
                row ->
                    Stream.concat(Stream.of(row.get(0)), row.subList(from, to).stream())
                        .map(cell -> TerminalText.shorten(cell, CELL_LENGTH))
                        .toArray(String[]::new))
            .toList();
    TextTable table = new TextTable(lines.get(0));
    lines.stream().skip(1).forEach(table::add);
    return table;
  }
}
