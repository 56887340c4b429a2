package io.tailtrim.study;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A list for each column role, such as its terms or its columns. Immutable.
 *
 * @param lists by the name of the role's option, and only where the list is not empty
 */
public record ByRole<T>(Map<String, List<T>> lists) implements Serializable {
  public static <T> ByRole<T> none() {
    return new ByRole<>(Map.of());
  }

  public List<T> get(Option<?> role) {
    return lists.getOrDefault(role.name(), List.of());
  }

  /** The lists of the roles that have this trait, one after another. */
  public Stream<T> having(RoleTrait trait) {
    return trait.roles().stream().flatMap(role -> get(role).stream());
  }

  public ByRole<T> with(Option<?> role, List<T> list) {
    Map<String, List<T>> changed = new HashMap<>(lists);
    changed.compute(role.name(), (name, old) -> list.isEmpty() ? null : List.copyOf(list));
    return new ByRole<>(Map.copyOf(changed));
  }

  /** A copy with a new list for each of these roles. The lists are made in the order given. */
  public ByRole<T> withEach(List<Option<?>> roles, Function<Option<?>, List<T>> list) {
    ByRole<T> changed = this;
    for (Option<?> role : roles) {
      changed = changed.with(role, list.apply(role));
    }
    return changed;
  }
}
