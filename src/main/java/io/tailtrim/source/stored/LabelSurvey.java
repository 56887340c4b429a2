package io.tailtrim.source.stored;

import io.tailtrim.result.Listing;
import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.ValueLabels;
import io.tailtrim.source.file.SourceLog;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Decides from the first records whether a labelled column is a category, or a quantity with a few
 * labelled values, such as an age whose 90 is "90 or more".
 */
final class LabelSurvey {
  private static final int RECORDS = 20_000;
  private static final int MOST_VALUES = 2_000;

  private LabelSurvey() {}

  /** The labels of each column. The places are those of the columns in the file. */
  static List<ValueLabels> of(
      StoredFile file, int[] places, List<VariableColumn> columns, SourceLog log)
      throws IOException {
    List<Set<Double>> seen = new ArrayList<>();
    columns.forEach(column -> seen.add(new HashSet<>()));
    int[] labelled =
        IntStream.range(0, places.length)
            .filter(i -> columns.get(i).variable().type().isNumber())
            .filter(i -> !columns.get(i).variable().labels().isEmpty())
            .toArray();
    if (labelled.length > 0) {
      try (RecordCursor records =
          file.open(0, 1, IntStream.of(labelled).map(i -> places[i]).toArray())) {
        for (int row = 0; row < RECORDS && records.next(); row++) {
          for (int i : labelled) {
            double value = records.number(places[i]);
            if (!columns.get(i).isMissing(value) && seen.get(i).size() < MOST_VALUES) {
              seen.get(i).add(value);
            }
          }
        }
      }
    }
    return IntStream.range(0, places.length)
        .mapToObj(i -> judge(columns.get(i), seen.get(i), log))
        .toList();
  }

  private static ValueLabels judge(VariableColumn column, Set<Double> values, SourceLog log) {
    Variable variable = column.variable();
    Map<String, String> labels = new LinkedHashMap<>(variable.labels());
    labels
        .entrySet()
        .removeIf(
            label ->
                column.missing().contains(label.getKey())
                    || column.missing().contains(label.getValue()));
    if (labels.isEmpty() || variable.type() == Variable.Type.TEXT) {
      return ValueLabels.of(labels, !labels.isEmpty());
    }
    long labelled = values.stream().map(ValueLabels::code).filter(labels::containsKey).count();
    boolean category = labels.size() > 1 && 2 * labelled >= values.size();
    String name = SourceFailures.quote(variable.name());
    if (!category) {
      log.note(
          "Column %s has labels for only a few of its values (%s), so it counts as numbers. List any that mean no value under --missing-values, or name the column in --categorical."
              .formatted(
                  name,
                  Listing.of(
                      labels.entrySet().stream()
                          .map(
                              label ->
                                  label.getKey() + " " + SourceFailures.quote(label.getValue()))
                          .toList())));
    } else if (labelled < values.size()) {
      log.note(
          "Column %s has labels for most of its values, so it is a category, and the others are levels under their codes. A term such as double(%s) gives the codes as numbers."
              .formatted(name, variable.name()));
    }
    return ValueLabels.of(labels, category);
  }
}
