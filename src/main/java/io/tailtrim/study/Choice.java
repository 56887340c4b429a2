package io.tailtrim.study;

import io.tailtrim.UsageException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** An enum that users name in lower case with hyphens. */
public interface Choice {
  String name();

  /** The name on the command line and in JSON. */
  @com.fasterxml.jackson.annotation.JsonValue
  default String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The constant with this label, or an error that lists what {@code option} takes. */
  static <E extends Enum<E> & Choice> E parse(Class<E> type, String option, String label) {
    List<E> choices = List.of(type.getEnumConstants());
    for (E choice : choices) {
      if (choice.label().equalsIgnoreCase(label.strip())) {
        return choice;
      }
    }
    throw new UsageException(
        "%s does not take \"%s\". Choose from %s."
            .formatted(
                option,
                label,
                choices.stream().map(c -> c.label()).collect(Collectors.joining(", "))));
  }
}
