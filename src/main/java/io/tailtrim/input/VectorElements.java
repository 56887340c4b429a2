package io.tailtrim.input;

import io.tailtrim.UsageException;
import io.tailtrim.source.ColumnNames;
import io.tailtrim.study.RoleTrait;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * The terms that a vector stands for.
 *
 * @param firstOrdinal where the first of them is in the selection
 */
record VectorElements(String vector, List<String> names, int firstOrdinal) {

  /**
   * A name from the metadata is used alone unless the study has it already.
   *
   * @param given the metadata's names, or nulls
   * @param taken the study's names so far, to which these are added
   */
  static VectorElements of(
      Term vector, List<String> given, Roles roles, Set<String> taken, int firstOrdinal) {
    List<String> names = new ArrayList<>();
    for (String name : given) {
      if (roles.terms().having(RoleTrait.RESPONSE).anyMatch(term -> term.name().equals(name))) {
        throw new UsageException(
            "The vector \"%s\" holds \"%s\", and the treatment and the outcome cannot be among the covariates. Assemble it without that column."
                .formatted(vector.name(), name));
      }
      boolean unusable = name == null || name.isBlank() || Collections.frequency(given, name) > 1;
      names.add(
          unusable
              ? source(vector.name(), names.size())
              : taken.contains(name) ? vector.name() + "." + name : name);
    }
    taken.addAll(names);
    return new VectorElements(vector.name(), List.copyOf(names), firstOrdinal);
  }

  /** The expression that reads one element. */
  static String source(String vector, int index) {
    return ColumnNames.quoteIfNeeded(vector) + "[" + index + "]";
  }

  String note() {
    return "\"%s\" stands for %s.".formatted(vector, String.join(", ", names));
  }
}
