package io.tailtrim.analysis;

import io.tailtrim.linalg.Moments;
import io.tailtrim.sample.FarValues;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Rows;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Rows whose numeric covariates have been searched for far values, and will be standardised without
 * them.
 *
 * @param farValues by the name of the covariate as it was read, not of a curve's columns
 */
record Screened(Rows rows, Map<String, FarValues> farValues) {
  static Pass<Screened> of(Rows rows, Layout layout) {
    List<Layout.Variable> modelled = layout.explanatory();
    List<Layout.Variable> read = layout.inputs(modelled);
    List<Integer> columns =
        Stream.concat(modelled.stream(), read.stream())
            .filter(variable -> !variable.categorical())
            .map(Layout.Variable::column)
            .distinct()
            .toList();
    return Pass.all(
            columns.stream()
                .map(
                    c ->
                        FarValues.of(rows, tile -> tile.numbers(c, 0, 1), rows.profile().number(c)))
                .toList())
        .map(
            found -> {
              Map<Integer, Moments> bulks = new HashMap<>();
              Map<String, FarValues> byName = new LinkedHashMap<>();
              for (int j = 0; j < columns.size(); j++) {
                int column = columns.get(j);
                found
                    .get(j)
                    .ifPresent(
                        far -> {
                          Layout.Variable variable = new Layout.Variable(false, column);
                          if (modelled.contains(variable)) {
                            bulks.put(column, far.bulk());
                          }
                          if (read.contains(variable)) {
                            byName.put(layout.name(variable), far);
                          }
                        });
              }
              return new Screened(new Rows(rows.view(), rows.profile().withBulks(bulks)), byName);
            });
  }

  /**
   * These and an outcome's. One that is mostly near 0 and now and then large is honest, so only a
   * code is named.
   */
  Pass<Map<String, FarValues>> withOutcome(int outcome, String name, Moments moments) {
    return FarValues.of(rows, tile -> tile.outcomes(outcome, 0), moments)
        .map(
            found -> {
              Map<String, FarValues> all = new LinkedHashMap<>(farValues);
              found.filter(FarValues::areCodes).ifPresent(values -> all.put(name, values));
              return all;
            });
  }
}
