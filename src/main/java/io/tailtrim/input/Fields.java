package io.tailtrim.input;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * How the rows of a design's selection become blocks. The lists follow the {@link Layout}.
 *
 * @param group null without subgroups
 * @param treated the value of {@code --treated}, or null
 * @param declared the names of the terms that the user declared to be categories
 */
public record Fields(
    List<Field> numbers,
    List<Field> categories,
    List<Field> outcomes,
    List<Field> ids,
    Field treatment,
    Field group,
    String treated,
    MissingValues missing,
    Set<String> declared)
    implements Serializable {

  /** The fields without which a row is of no use to any outcome, other than its subgroup. */
  List<Field> required() {
    return Stream.of(List.of(treatment), numbers, categories).flatMap(List::stream).toList();
  }
}
