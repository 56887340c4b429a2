package io.tailtrim.input;

import io.tailtrim.DataException;
import io.tailtrim.linalg.Moments;
import io.tailtrim.notation.Specification;
import io.tailtrim.result.Warning;
import io.tailtrim.source.ColumnNames;
import io.tailtrim.study.ColumnOptions;
import io.tailtrim.study.RoleTrait;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Notices the ids and dates that "." brought into a model.
 *
 * @param ways how to leave out each column that it stands for
 */
public record SweptColumns(Map<String, String> ways) {
  /** Fewer rows may each have a value of their own by chance. */
  private static final int LEAST_ROWS = 20;

  static SweptColumns of(ModelNotation models) {
    Map<String, String> ways = new HashMap<>();
    for (Specification model : models.models().having(RoleTrait.COVARIATE).toList()) {
      for (String column : model.shorthands().getOrDefault(Specification.ALL_OTHERS, List.of())) {
        ways.putIfAbsent(
            column,
            (model.option().equals(ColumnOptions.FORMULA.flag())
                    ? "add \"- %s\" to %s"
                    : "add \",-%s\" to %s")
                .formatted(ColumnNames.quoteIfNeeded(column), model.option()));
      }
    }
    return new SweptColumns(ways);
  }

  public Optional<Warning> checkNumber(Field field, Moments values) {
    if (!ways.containsKey(field.name())) {
      return Optional.empty();
    }
    String what =
        field.isTemporal()
            ? "a date"
            : numbersRows(values) || CodeColumns.check(field, values).isPresent()
                ? "like an id or a code"
                : null;
    return Optional.ofNullable(what)
        .map(
            kind ->
                new Warning(
                    Warning.Code.CODES_AS_NUMBERS,
                    "\".\" took in \"%s\", which is %s, as a slope. To leave it out, %s or name it in --id."
                        .formatted(field.name(), kind, ways.get(field.name()))));
  }

  /** As many whole numbers as rows, one after another. */
  private static boolean numbersRows(Moments values) {
    double n = (double) values.count();
    return n >= LEAST_ROWS
        && values.max() - values.min() + 1 == n
        && Math.abs(values.variance() / (n * (n + 1) / 12) - 1) < 1e-9;
  }

  public void checkCategory(Field field, Map<String, Long> rowsByLevel) {
    long rows = rowsByLevel.values().stream().mapToLong(Long::longValue).sum();
    if (ways.containsKey(field.name()) && rows >= LEAST_ROWS && 2L * rowsByLevel.size() > rows) {
      throw new DataException(
          "\".\" took in \"%s\", which has %d levels in %d rows, as an id does. To leave it out, %s or name it in --id."
              .formatted(field.name(), rowsByLevel.size(), rows, ways.get(field.name())));
    }
  }
}
